import type {ChildProcess} from 'node:child_process'
import {existsSync} from 'node:fs'

import {SayerError} from './errors.js'
import {quote} from './printable.js'
import {splitLine} from './shell-words.js'

/** The program and arguments that a setting such as `EDITOR` holds. It never reaches a shell. */
export function commandWords(setting: string): string[] {
  // A path with spaces is often left unquoted.
  if (/[/\\]/.test(setting) && existsSync(setting)) return [setting]
  try {
    return splitLine(setting)
  } catch {
    throw new SayerError(`The command ${quote(setting)} has an unclosed quote.`)
  }
}

/**
 * Wait for a child process that has the terminal, and return its exit code. Ctrl-C is the child's to handle meanwhile.
 */
export async function waitInForeground(child: ChildProcess): Promise<number | null> {
  // A run leaves a signal to any other listener.
  const ignore = (): void => {}
  process.on('SIGINT', ignore)
  try {
    return await new Promise((resolve, reject) => child.on('error', reject).on('exit', resolve))
  } finally {
    process.off('SIGINT', ignore)
  }
}
