import {openSync} from 'node:fs'
import type {Readable} from 'node:stream'
import type {ReadStream} from 'node:tty'

import {echo} from './echo.js'
import {Abort, interrupted} from './errors.js'
import {ESCAPE_KEY, inRawMode, readUntil} from './read-input.js'

const ONE_KEY = new RegExp(`^(?:${ESCAPE_KEY}|.)`, 'su')

async function readKey(input: Readable): Promise<string> {
  let key = ''
  await readUntil(input, (chunk) => Buffer.byteLength((key = ONE_KEY.exec(chunk.toString())?.[0] ?? '')))
  if (key === '\x03') throw interrupted()
  if (key === '' || key === '\x04') throw new Abort('Aborted! The input ended before a key was pressed.')
  return key
}

function openTerminal(): ReadStream | undefined {
  const tty = process.getBuiltinModule('node:tty')
  try {
    return new tty.ReadStream(openSync(process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty', 'r+'))
  } catch {
    return undefined
  }
}

/** Wait for one key, without showing it. It reads the terminal even when stdin is a pipe, and stdin if there is none. */
export async function getChar(): Promise<string> {
  const {stdin} = process
  if (stdin.isTTY) return inRawMode(stdin, () => readKey(stdin))
  // A stdin without a descriptor is a test's input, and then the terminal is the test runner's.
  const terminal = stdin.fd === undefined ? undefined : openTerminal()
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
