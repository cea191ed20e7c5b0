import type {Readable} from 'node:stream'

import {openAnswers, openTerminal} from './answers.js'
import {echo} from './echo.js'
import {Abort, Interrupted} from './errors.js'
import {ESCAPE_KEY, inRawMode, readUntil} from './read-input.js'

const ONE_KEY = new RegExp(`^(?:${ESCAPE_KEY}|.)`, 'su')

async function readKey(input: Readable): Promise<string> {
  let key = ''
  await readUntil(input, (chunk) => Buffer.byteLength((key = ONE_KEY.exec(chunk.toString())?.[0] ?? '')))
  if (key === '\x03') throw new Interrupted()
  if (key === '' || key === '\x04') throw new Abort('Aborted! The input ended before a key was pressed.')
  return key
}

/** Wait for one key, without showing it. It reads the terminal even when stdin is a pipe, and stdin if there is none. */
export async function getChar(): Promise<string> {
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

/** Wait for any key. It does nothing unless both stdin and stdout are a terminal. */
export async function pause(text = 'Press any key to continue...'): Promise<void> {
  const {stdin, stdout} = process
  if (!stdin.isTTY || !stdout.isTTY) return
  try {
    await inRawMode(stdin, () => (echo(text, {err: true, newline: false}), readKey(stdin)))
  } finally {
    echo('', {err: true})
  }
}

/** Clear the screen, if stdout is a terminal. */
export function clear(): void {
  if (process.stdout.isTTY) process.stdout.write('\x1b[2J\x1b[H')
}
