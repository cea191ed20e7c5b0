import type {Readable} from 'node:stream'

import {Abort, Interrupted} from '../system/errors.js'
import {openAnswers, openTerminal, unattended} from './answers.js'
import {echo} from './echo.js'
import {ESCAPE_KEY, inRawMode, readUntil} from './read-input.js'
import {withoutStatus} from './status-line.js'

const ONE_KEY = new RegExp(`^(?:${ESCAPE_KEY}|.)`, 'su')

async function readKey(input: Readable): Promise<string> {
  let key = ''
  const take = (chunk: Buffer): number => Buffer.byteLength((key = ONE_KEY.exec(chunk.toString())?.[0] ?? ''))
  await withoutStatus(() => readUntil(input, take))
  if (key === '\x03') throw new Interrupted()
  if (key === '' || key === '\x04') throw new Abort('Aborted! The input ended before a key was pressed.')
  return key
}

/** The work of `getChar`. */
export async function getChar(): Promise<string> {
  const nobody = unattended()
  if (nobody) throw new Abort(`Aborted! A key press is needed. ${nobody.why}`)
  const {stdin} = process
  if (stdin.isTTY) return inRawMode(stdin, () => readKey(stdin))
  const terminal = openTerminal()
  if (!terminal && !openAnswers())
    throw new Abort('Aborted! Stdin holds data, and there is no terminal to read a key from.')
  if (!terminal) return readKey(stdin)
  try {
    return await inRawMode(terminal, () => readKey(terminal))
  } finally {
    terminal.destroy()
  }
}

/** The work of `pause`. */
export async function pause(text = 'Press any key to continue...'): Promise<void> {
  const {stdin, stdout} = process
  if (unattended() || !stdin.isTTY || !stdout.isTTY) return
  try {
    await inRawMode(stdin, () => (echo(text, {err: true, newline: false}), readKey(stdin)))
  } finally {
    echo('', {err: true})
  }
}
