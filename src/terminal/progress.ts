import {unattended} from './answers.js'
import {echo} from './echo.js'
import {displayWidth, terminalWidth, truncate} from './layout.js'
import {plainLabel} from './printable.js'
import {canRedraw, clearStatus, keepStatus, showStatus} from './status-line.js'

const REDRAW_INTERVAL = 100
const WIDEST_BAR = 40
const NARROWEST_BAR = 8

/** How {@link progress} shows itself. */
export interface ProgressOptions {
  /** What is being done. Where stderr is no terminal, this is all that is printed. */
  readonly label?: string
  /** How many steps there are. An array or a set tells that itself. */
  readonly length?: number
}

/** A progress bar that is moved by hand. */
export interface ProgressBar {
  /** Count `steps` more as done. The bar finishes when it reaches its length. */
  update(steps?: number): void
  /** Draw the bar one last time, and end its line. */
  finish(): void
}

/** One column stays free, or some terminals would wrap the line. */
export const statusWidth = (): number => (terminalWidth('stderr') ?? 80) - 1

function clock(milliseconds: number): string {
  const seconds = Math.ceil(milliseconds / 1000)
  const pad = (count: number): string => String(Math.floor(count)).padStart(2, '0')
  const hours = seconds >= 3600 ? `${Math.floor(seconds / 3600)}:` : ''
  return `${hours}${pad((seconds / 60) % 60)}:${pad(seconds % 60)}`
}

/** As the terminal narrows the bar goes first, then the end of the label. The figures stay. */
function render(label: string, done: number, length: number | undefined, elapsed: number): string {
  const width = statusWidth()
  let figures = String(done)
  if (length !== undefined) {
    const left =
      done >= length ? `in ${clock(elapsed)}` : `${done > 0 ? clock((elapsed / done) * (length - done)) : '--:--'} left`
    figures = `${figures.padStart(String(length).length)}/${length}  ${left.padEnd('00:00 left'.length)}`
  }
  const title = label && `${truncate(label, width - figures.length - 2)}  `
  const size = Math.min(WIDEST_BAR, width - displayWidth(title) - figures.length - 4)
  if (length === undefined || size < NARROWEST_BAR) return truncate((title + figures).trimEnd(), width)
  const filled = done >= length ? size : Math.max(0, Math.floor((size * done) / length))
  return `${title}[${'#'.repeat(filled).padEnd(size, '-')}]  ${figures.trimEnd()}`
}

/** Start a bar. A `transient` one leaves no trace, on a terminal or off it. */
export function startBar({label = '', length}: ProgressOptions, transient = false): ProgressBar {
  const text = plainLabel(label)
  let active = canRedraw()
  if (!active && text && !transient) echo(text, {err: true})
  const report = unattended()?.watchProgress?.(text, length)
  const startedAt = Date.now()
  let drawnAt = 0
  let done = 0
  function draw(): void {
    drawnAt = Date.now()
    showStatus(render(text, done, length, drawnAt - startedAt))
  }
  function finish(): void {
    if (!active) return
    active = false
    if (transient) return clearStatus()
    draw()
    keepStatus()
  }
  if (active) draw()
  return {
    finish,
    update(steps = 1) {
      done += steps
      report?.(steps)
      if (length !== undefined && done >= length) finish()
      else if (active && Date.now() - drawnAt >= REDRAW_INTERVAL) draw()
    },
  }
}

function* track<T>(items: Iterable<T>, options: ProgressOptions): Generator<T> {
  const bar = startBar(options)
  try {
    for (const item of items) {
      yield item
      bar.update()
    }
  } finally {
    bar.finish()
  }
}

async function* trackAsync<T>(items: AsyncIterable<T>, options: ProgressOptions): AsyncGenerator<T> {
  const bar = startBar(options)
  try {
    for await (const item of items) {
      yield item
      bar.update()
    }
  } finally {
    bar.finish()
  }
}

/** Give the items one by one, with a bar on stderr: `for (const file of progress(files, {label: 'Copying'}))`. */
export function progress<T>(items: Iterable<T>, options?: ProgressOptions): Iterable<T>
/** Give the items of an async iterable one by one, with a bar on stderr. */
export function progress<T>(items: AsyncIterable<T>, options?: ProgressOptions): AsyncIterable<T>
/** A bar on stderr that is moved by hand: `progress({length: size}).update(bytes)`. */
export function progress(options: ProgressOptions): ProgressBar
export function progress(
  first: Iterable<unknown> | AsyncIterable<unknown> | ProgressOptions,
  options: ProgressOptions = {},
): unknown {
  const source = Object(first) as object
  if (Symbol.asyncIterator in source) return trackAsync(source as AsyncIterable<unknown>, options)
  if (!(Symbol.iterator in source)) return startBar(source)
  const {length, size} = source as {length?: number; size?: number}
  return track(source as Iterable<unknown>, {...options, length: options.length ?? length ?? size})
}
