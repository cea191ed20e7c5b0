// The one line at the bottom of stderr that a progress bar or spinner redraws. The cursor is never hidden for it, so
// there is nothing to restore if the process is killed.

const ERASE = '\r\x1b[2K'
/** While a status shows, this restores the streams' own `write`. */
let stopWatching: (() => void) | undefined
let drawing = false
let holders = 0

/** Whether stderr is a terminal on which a line can be redrawn. */
export function canRedraw(): boolean {
  return process.stderr.isTTY === true && process.env.TERM !== 'dumb'
}

/** Have any other output to the terminal take the status away first. */
function watchStreams(): () => void {
  const streams = [process.stdout, process.stderr].filter(({isTTY}) => isTTY)
  const originals = streams.map((stream) => Reflect.get(stream, 'write') as (...args: unknown[]) => boolean)
  for (const [index, stream] of streams.entries()) {
    stream.write = (...args: unknown[]) => {
      if (!drawing) clearStatus()
      return originals[index]!.apply(stream, args)
    }
  }
  process.on('exit', keepStatus)
  return () => {
    for (const [index, stream] of streams.entries()) stream.write = originals[index]!
    process.off('exit', keepStatus)
  }
}

/** Show `text` in place of the last status. It must fit in one line. */
export function showStatus(text: string): void {
  if (holders > 0) return
  stopWatching ??= watchStreams()
  drawing = true
  process.stderr.write(ERASE + text)
  drawing = false
}

function endStatus(ending: string): void {
  if (!stopWatching) return
  stopWatching()
  stopWatching = undefined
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

/** Show no status while `body` has the terminal, as for a question. */
export async function withoutStatus<T>(body: () => Promise<T>): Promise<T> {
  clearStatus()
  holders++
  try {
    return await body()
  } finally {
    holders--
  }
}
