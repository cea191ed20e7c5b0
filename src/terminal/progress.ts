import {plainLabel, printableInColour, stripColour} from '../system/printable.js'
import {unattended} from './answers.js'
import {echo} from './echo.js'
import {displayWidth, hasUnicode, terminalWidth, truncate} from './layout.js'
import {paint} from './paint.js'
import {usesColour} from './print.js'
import {canRedraw, clearStatus, keepStatus, showStatus} from './status-line.js'
import {warnOfUnknownOptions} from './unknown-options.js'

const REDRAW_INTERVAL = 100
const FRAME_TIME = 100
const WIDEST_BAR = 40
const NARROWEST_BAR = 8

/** The current state of a progress bar. */
export interface ProgressState<Item = unknown> {
  /** The bar's label. */
  readonly label: string
  /** How many steps are done. */
  readonly done: number
  /** The total number of steps, if known. */
  readonly total: number | undefined
  /** The estimated seconds remaining, once there is an estimate. */
  readonly eta: number | undefined
  /** The latest item, or `undefined` before the first. */
  readonly item: Item | undefined
}

/** Options for {@link progress}. */
export interface ProgressOptions<Item = unknown> {
  /** A description of the work. If stderr is not a TTY, only this is printed. */
  readonly label?: string
  /** The total number of steps. Defaults to the size of an array or a set. */
  readonly length?: number
  /** Returns a custom line to show instead of the bar. */
  format?(this: void, state: ProgressState<Item>): string
}

/** A progress bar that you advance manually. */
export interface ProgressBar {
  /** Advance by `steps`, and pass `item` to `format`. The bar finishes when it reaches its length. */
  update(steps?: number, item?: unknown): void
  /** Draw the bar one last time, and end its line. */
  finish(): void
}

/** One column stays free, or some terminals would wrap the line. */
const statusWidth = (): number => (terminalWidth('stderr') ?? 80) - 1

function clock(seconds: number): string {
  const pad = (count: number): string => String(Math.floor(count)).padStart(2, '0')
  const hours = seconds >= 3600 ? `${Math.floor(seconds / 3600)}:` : ''
  return `${hours}${pad((seconds / 60) % 60)}:${pad(seconds % 60)}`
}

function drawBar(share: number, size: number): string {
  if (!hasUnicode()) return `[${'#'.repeat(Math.floor(share * (size - 2))).padEnd(size - 2, '-')}]`
  const filled = Math.floor(share * size)
  return paint('█'.repeat(filled), 'cyan') + paint('░'.repeat(size - filled), 'dim')
}

/** As the terminal narrows the bar goes first, then the end of the label. The figures stay. */
function render({label, done, total, eta}: ProgressState, seconds: number): string {
  const width = statusWidth()
  let figures = String(done)
  if (total !== undefined) {
    const left = done >= total ? `in ${clock(seconds)}` : `${eta === undefined ? '--:--' : clock(eta)} left`
    figures = `${figures.padStart(String(total).length)}/${total}  ${left.padEnd('00:00 left'.length)}`
  }
  const title = label && `${truncate(label, width - figures.length - 2)}  `
  const size = Math.min(WIDEST_BAR, width - displayWidth(title) - figures.length - 2)
  if (total === undefined || size < NARROWEST_BAR) return (title + figures).trimEnd()
  return `${title}${drawBar(done >= total ? 1 : Math.max(0, done / total), size)}  ${figures.trimEnd()}`
}

/** Start a bar. A `transient` one leaves no trace, on a terminal or off it. */
export function startBar({label = '', length: total, format}: ProgressOptions, transient = false): ProgressBar {
  const text = plainLabel(label)
  let active = canRedraw()
  if (!active && text && !transient) echo(text, {err: true})
  const report = unattended()?.watchProgress?.(text, total)
  const startedAt = Date.now()
  let drawnAt = 0
  let done = 0
  let item: unknown
  let timer: NodeJS.Timeout | undefined
  function draw(): void {
    clearTimeout(timer)
    timer = undefined
    drawnAt = Date.now()
    const seconds = (drawnAt - startedAt) / 1000
    const eta = total === undefined || done <= 0 ? undefined : Math.ceil((seconds / done) * Math.max(0, total - done))
    const state = {label: text, done, total, eta, item}
    const line = format ? printableInColour(format(state)).replace(/[\n\t]/g, ' ') : render(state, Math.ceil(seconds))
    const shown = truncate(usesColour('stderr') ? line : stripColour(line), statusWidth())
    showStatus(shown.includes('\x1b') ? `${shown}\x1b[0m` : shown)
  }
  function finish(): void {
    if (!active) return
    active = false
    clearTimeout(timer)
    if (transient) return clearStatus()
    draw()
    keepStatus()
  }
  if (active) draw()
  return {
    finish,
    update(steps = 1, latest = item) {
      const isFirstItem = item === undefined && latest !== undefined
      done += steps
      item = latest
      report?.(steps)
      if (total !== undefined && done >= total) finish()
      else if (active && (isFirstItem || Date.now() - drawnAt >= REDRAW_INTERVAL)) draw()
      // A line that names its item must not name the one before while a slow one is being done.
      else if (active && format) timer ??= setTimeout(draw, REDRAW_INTERVAL).unref()
    },
  }
}

function* track<T>(items: Iterable<T>, start: () => ProgressBar): Generator<T> {
  const bar = start()
  let steps = 0
  try {
    for (const item of items) {
      bar.update(steps, item)
      yield item
      steps = 1
    }
    bar.update(steps)
  } finally {
    bar.finish()
  }
}

async function* trackAsync<T>(items: AsyncIterable<T>, start: () => ProgressBar): AsyncGenerator<T> {
  const bar = start()
  try {
    for await (const item of items) {
      bar.update(0, item)
      yield item
      bar.update()
    }
  } finally {
    bar.finish()
  }
}

function* numbersBelow(length: number | undefined): Generator<number> {
  if (length === undefined) throw new TypeError("progress() needs items or a 'length' in order to be iterated.")
  for (let number = 0; number < length; number++) yield number
}

/** The work of `progress`. */
export function progress(
  first: Iterable<unknown> | AsyncIterable<unknown> | ProgressOptions,
  options: ProgressOptions = {},
): unknown {
  const source = Object(first) as object
  const hasItems = Symbol.iterator in source || Symbol.asyncIterator in source
  warnOfUnknownOptions('progress', hasItems ? options : first, ['label', 'length', 'format'])
  if (Symbol.asyncIterator in source) return trackAsync(source as AsyncIterable<unknown>, () => startBar(options))
  const {length, size} = source as {length?: number; size?: number}
  if (Symbol.iterator in source)
    return track(source as Iterable<unknown>, () => startBar({...options, length: options.length ?? length ?? size}))
  const bar = startBar(source)
  return {...bar, [Symbol.iterator]: () => track(numbersBelow(length), () => bar)}
}

/** The work of `spinner`. */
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
