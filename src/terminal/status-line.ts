// The one line at the bottom of stderr that a progress bar or spinner redraws. The cursor is never hidden for it, so
// there is nothing to restore if the process is killed.

const ERASE = '\r\x1b[2K'
let showing = false

/** Whether stderr is a terminal on which a line can be redrawn. */
export function canRedraw(): boolean {
  return process.stderr.isTTY === true && process.env.TERM !== 'dumb'
}

/** Whether there is a status on the screen. */
export function isStatusShowing(): boolean {
  return showing
}

/** Show `text` in place of the last status. It must fit in one line. */
export function showStatus(text: string): void {
  if (!showing) process.once('exit', keepStatus)
  showing = true
  process.stderr.write(ERASE + text)
}

function endStatus(ending: string): void {
  if (!showing) return
  showing = false
  process.off('exit', keepStatus)
  process.stderr.write(ending)
}

/** Take the status away, to make room for other output. */
export function clearStatus(): void {
  endStatus(ERASE)
}

/** Leave the status on the screen as an ordinary line. */
export function keepStatus(): void {
  endStatus('\n')
}
