import {existsSync} from 'node:fs'
import {dirname, resolve} from 'node:path'
import {fileURLToPath} from 'node:url'

import {messageOf, SayerError} from '../system/errors.js'
import {quote} from '../system/printable.js'

// An opener that is still running after this long has become the application itself.
const PATIENCE = 1500

// The `open` package would run a copy of xdg-open of its own, and PowerShell on Windows. These take plain arguments.
function opener(target: string, locate: boolean): [program: string, ...args: string[]] {
  if (process.platform === 'darwin') return locate ? ['open', '-R', target] : ['open', target]
  if (process.platform !== 'win32') return ['xdg-open', locate ? dirname(target) : target]
  return locate ? ['explorer.exe', '/select,', target] : ['rundll32.exe', 'url.dll,FileProtocolHandler', target]
}

/** The work of `launch`. */
export async function launch(target: string, options: {readonly locate?: boolean} = {}): Promise<void> {
  const isUrl = /^[a-z][a-z\d+.-]+:/i.test(target) && !existsSync(target)
  const locate = options.locate === true && (!isUrl || target.startsWith('file:'))
  // A path is made absolute, so the opener cannot take it for an option.
  const [program, ...args] = opener(!isUrl ? resolve(target) : locate ? fileURLToPath(target) : target, locate)
  const {spawn} = await import('node:child_process')
  const child = spawn(program, args, {stdio: 'ignore', detached: true})
  let timer: NodeJS.Timeout | undefined
  const failure = await new Promise<string | undefined>((settle) => {
    timer = setTimeout(() => settle(undefined), PATIENCE)
    child.on('error', (error) => settle(messageOf(error)))
    // Explorer exits with 1 even when it succeeds.
    child.on('exit', (code) =>
      settle(code && program !== 'explorer.exe' ? `${program} exited with code ${code}` : undefined),
    )
  })
  clearTimeout(timer)
  child.unref()
  if (failure) throw new SayerError(`Cannot open ${quote(target)}: ${failure}.`)
}
