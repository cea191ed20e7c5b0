import type {ProgressBar} from '../terminal/progress.js'

// In milliseconds: how long indexing may take before it shows.
const PATIENCE = 500

/** Shows on a terminal how far indexing has come, once it has taken a while. */
export class IndexingProgress {
  #startedAt?: number
  #total = 0
  #done = 0
  #label = ''
  #timer?: NodeJS.Timeout
  #bar?: ProgressBar

  constructor(readonly settings: {readonly showsProgress: boolean}) {}

  /** Do `work` for `count` files. It calls its argument once for each. Work that overlaps shares one bar. */
  async track<T>(label: string, count: number, work: (onDone: () => void) => Promise<T>): Promise<T> {
    if (!this.settings.showsProgress || count === 0) return work(() => {})
    this.#startedAt ??= Date.now()
    this.#label = label
    this.#total += count
    this.#timer ??= setTimeout(() => void this.#show(), Math.max(0, this.#startedAt + PATIENCE - Date.now()))
    let left = count
    const advance = (steps: number): void => {
      left -= steps
      this.#done += steps
      this.#bar?.update(steps)
    }
    try {
      return await work(() => advance(1))
    } finally {
      advance(left)
      if (this.#done === this.#total) this.#hide()
    }
  }

  async #show(): Promise<void> {
    const timer = this.#timer
    const {startBar} = await import('../terminal/progress.js')
    if (timer !== this.#timer) return
    this.#bar = startBar({label: this.#label, length: this.#total}, true)
    this.#bar.update(this.#done)
  }

  #hide(): void {
    clearTimeout(this.#timer)
    this.#bar?.finish()
    this.#timer = this.#bar = undefined
    this.#total = this.#done = 0
  }
}
