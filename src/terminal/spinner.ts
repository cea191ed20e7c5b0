import {echo} from './echo.js'
import {hasUnicode, truncate} from './layout.js'
import {plainLabel} from './printable.js'
import {statusWidth} from './progress.js'
import {canRedraw, clearStatus, showStatus} from './status-line.js'

const FRAME_TIME = 100

/**
 * Show a spinner on stderr until `work` is done, and give its result: `await spinner('Fetching', () => fetch(url))`.
 * Where stderr is no terminal, only the label is printed.
 */
export async function spinner<T>(label: string, work: PromiseLike<T> | (() => T | PromiseLike<T>)): Promise<T> {
  const text = plainLabel(label)
  const frames = hasUnicode() ? '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏' : '|/-\\'
  let frame = 0
  const draw = (): void => showStatus(truncate(`${frames[frame++ % frames.length]} ${text}`, statusWidth()))
  const timer = canRedraw() ? setInterval(draw, FRAME_TIME).unref() : undefined
  if (timer) draw()
  else echo(text, {err: true})
  try {
    return await (typeof work === 'function' ? work() : work)
  } finally {
    clearInterval(timer)
    clearStatus()
  }
}
