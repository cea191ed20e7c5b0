import {stripVTControlCharacters} from 'node:util'

import type {Chalk as ChalkInstance} from 'chalk'

import * as libraries from '../system/libraries.js'
import {echo, type EchoOptions} from './echo.js'
import {SayerError} from './errors.js'
import {stripColour} from './printable.js'

type BaseColour = 'black' | 'red' | 'green' | 'yellow' | 'blue' | 'magenta' | 'cyan' | 'white'

/** A colour: by name, as `#rrggbb`, as `[red, green, blue]`, or by its number in the 256-colour palette. */
export type Color =
  | BaseColour
  | `${BaseColour}Bright`
  | 'gray'
  | `#${string}`
  | readonly [red: number, green: number, blue: number]
  | number

/** How {@link style} dresses text. */
export interface StyleOptions {
  /** The colour of the text. */
  readonly fg?: Color
  /** The colour behind the text. */
  readonly bg?: Color
  /** Heavier. */
  readonly bold?: boolean
  /** Fainter. */
  readonly dim?: boolean
  /** Slanted. */
  readonly italic?: boolean
  /** With a line under it. */
  readonly underline?: boolean
  /** With its two colours swapped. */
  readonly inverse?: boolean
  /** With a line through it. */
  readonly strikethrough?: boolean
  /** Flashing, where the terminal does that. */
  readonly blink?: boolean
}

const MODIFIERS = ['bold', 'dim', 'italic', 'underline', 'inverse', 'strikethrough'] as const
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

/** Wrap text in colour codes. {@link echo} takes them out again where they would not show. */
export function style(text: string, options: StyleOptions = {}): string {
  let brush = (fullColour ??= new (libraries.chalk().Instance)({level: 3}))
  if (options.fg !== undefined) brush = withColour(brush, options.fg, false)
  if (options.bg !== undefined) brush = withColour(brush, options.bg, true)
  for (const modifier of MODIFIERS) if (options[modifier]) brush = brush[modifier]
  return options.blink ? paint(brush(text), 'blink') : brush(text)
}

/** Text without its colours, and without any other escape sequence. */
export function unstyle(text: string): string {
  return stripVTControlCharacters(stripColour(text))
}

const CODES = {
  bold: [1, 22],
  dim: [2, 22],
  blink: [5, 25],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  cyan: [36, 39],
}

/** Dress a word of our own. Loading chalk for that would slow help and errors, and add 22 kB to every bundle. */
export function paint(text: string, ...looks: (keyof typeof CODES)[]): string {
  let painted = text
  for (const look of text === '' ? [] : looks.toReversed()) {
    const [on, off] = CODES[look].map((code) => `\x1b[${code}m`) as [string, string]
    painted = on + painted.replaceAll(off, off + on).replaceAll('\n', `${off}\n${on}`) + off
  }
  return painted
}

/** {@link style} and {@link echo} in one call. */
export function secho(text: string, options: StyleOptions & EchoOptions = {}): void {
  echo(style(text, options), options)
}
