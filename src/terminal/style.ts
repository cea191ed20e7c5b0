import {stripVTControlCharacters} from 'node:util'

import type {Chalk as ChalkInstance} from 'chalk'

import {SayerError} from '../system/errors.js'
import * as libraries from '../system/libraries.js'
import {stripColour} from '../system/printable.js'
import {ECHO_OPTIONS} from './echo.js'
import {paint} from './paint.js'
import {print, type EchoOptions} from './print.js'
import {warnOfUnknownOptions} from './unknown-options.js'

type BaseColour = 'black' | 'red' | 'green' | 'yellow' | 'blue' | 'magenta' | 'cyan' | 'white'

/** A colour: by name, as `#rrggbb`, as `[red, green, blue]`, or by its number in the 256-colour palette. */
export type Color =
  | BaseColour
  | `${BaseColour}Bright`
  | 'gray'
  | `#${string}`
  | readonly [red: number, green: number, blue: number]
  | number

/** The colours and text attributes for {@link style}. */
export interface StyleOptions {
  /** The colour of the text. */
  readonly fg?: Color
  /** The background colour. */
  readonly bg?: Color
  /** Bold text. */
  readonly bold?: boolean
  /** Dim text. */
  readonly dim?: boolean
  /** Italic text. */
  readonly italic?: boolean
  /** Underlined text. */
  readonly underline?: boolean
  /** Swap the text and background colours. */
  readonly inverse?: boolean
  /** Struck-through text. */
  readonly strikethrough?: boolean
  /** Blinking text, if the terminal supports it. */
  readonly blink?: boolean
}

const MODIFIERS = ['bold', 'dim', 'italic', 'underline', 'inverse', 'strikethrough'] as const
const STYLE_OPTIONS = ['fg', 'bg', 'blink', ...MODIFIERS]
const COLOUR_NAME = /^(?:(?:black|red|green|yellow|blue|magenta|cyan|white)(?:Bright)?|gray)$/

let fullColour: ChalkInstance | undefined

function withColour(brush: ChalkInstance, colour: Color, background: boolean): ChalkInstance {
  if (typeof colour === 'number') return background ? brush.bgAnsi256(colour) : brush.ansi256(colour)
  if (typeof colour !== 'string') return background ? brush.bgRgb(...colour) : brush.rgb(...colour)
  if (/^#(?:[\da-f]{3}){1,2}$/i.test(colour)) return background ? brush.bgHex(colour) : brush.hex(colour)
  if (!COLOUR_NAME.test(colour))
    throw new SayerError(`'${colour}' is not a colour. Use a name such as 'red', or '#rrggbb'.`)
  const name = background ? `bg${colour.charAt(0).toUpperCase()}${colour.slice(1)}` : colour
  return brush[name as BaseColour]
}

function dress(text: string, options: StyleOptions): string {
  let brush = (fullColour ??= new (libraries.chalk().Instance)({level: 3}))
  if (options.fg !== undefined) brush = withColour(brush, options.fg, false)
  if (options.bg !== undefined) brush = withColour(brush, options.bg, true)
  for (const modifier of MODIFIERS) if (options[modifier]) brush = brush[modifier]
  return options.blink ? paint(brush(text), 'blink') : brush(text)
}

/** Wrap text in ANSI colour codes. `echo` strips them when the output does not support colour. */
export function style(text: string, options: StyleOptions = {}): string {
  warnOfUnknownOptions('style', options, STYLE_OPTIONS)
  return dress(text, options)
}

/** Strip colour codes and all other escape sequences from text. */
export function unstyle(text: string): string {
  return stripVTControlCharacters(stripColour(text))
}

/** {@link style} and `echo` in one call. */
export function secho(text: string, options: StyleOptions & EchoOptions = {}): void {
  warnOfUnknownOptions('secho', options, [...STYLE_OPTIONS, ...ECHO_OPTIONS])
  print(dress(text, options), options)
}
