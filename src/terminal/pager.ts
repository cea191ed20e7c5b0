import {basename} from 'node:path'

import * as libraries from '../system/libraries.js'
import {quote, stripColour} from '../system/printable.js'
import {commandWords, waitInForeground} from '../system/programs.js'
import {unattended} from './answers.js'
import {echo} from './echo.js'
import {warning} from './messages.js'
import {usesColour} from './print.js'
import {clearStatus, withoutStatus} from './status-line.js'

type Chunk = string | Uint8Array

/** Show the chunks in the user's pager. Returns false, with none of them read, if it cannot be started. */
async function page(chunks: Iterable<Chunk> | AsyncIterable<Chunk>): Promise<boolean> {
  const {PAGER = process.platform === 'win32' ? 'more' : 'less', LESS = 'FRX'} = process.env
  const [program, ...args] = commandWords(PAGER)
  if (program === undefined) return false
  clearStatus()
  const child = libraries.crossSpawn()(program, args, {
    stdio: ['pipe', 'inherit', 'inherit'],
    env: {...process.env, LESS},
  })
  const exited = withoutStatus(() => waitInForeground(child)).catch(() => null)
  if (child.pid === undefined) return exited.then(() => false)

  const showsColour = usesColour('stdout') && basename(program).startsWith('less') && /r/i.test(LESS + args.join(''))
  const input = child.stdin!.on('error', () => {})
  async function feed(): Promise<void> {
    try {
      for await (const chunk of chunks) {
        const data = typeof chunk === 'string' && !showsColour ? stripColour(chunk) : chunk
        // A write fails once the user has quit, which is no error.
        if (await new Promise((resolve) => input.write(data, resolve))) break
      }
    } finally {
      input.end()
    }
  }
  try {
    await Promise.race([feed(), exited])
  } finally {
    await exited
    if (chunks instanceof process.getBuiltinModule('node:stream').Readable) chunks.destroy()
  }
  const code = await exited
  if (code) warning(`The pager ${quote(PAGER)} exited with code ${code}, so some text may not have shown.`)
  return true
}

/** The work of `pager`. */
export async function pager(content: string | Iterable<Chunk> | AsyncIterable<Chunk>): Promise<void> {
  const chunks = typeof content === 'string' ? [content.endsWith('\n') ? content : `${content}\n`] : content
  if (!unattended() && process.stdout.isTTY && process.env.TERM !== 'dumb' && (await page(chunks))) return
  for await (const chunk of chunks) echo(chunk, {newline: false})
}
