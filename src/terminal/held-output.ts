type Write = (...args: unknown[]) => boolean

/** Takes over stdout for as long as it is not known, or once it is known, that a program reads it. */
export class HeldOutput {
  readonly #stdout = process.stdout
  readonly #stderr = process.stderr
  readonly #original = Reflect.get(process.stdout, 'write') as Write
  #held?: unknown[][] = []

  constructor() {
    this.#stdout.write = (...args: unknown[]): boolean => {
      const done = args.find((item) => typeof item === 'function') as (() => void) | undefined
      if (!this.#held) (this.#stderr.write as Write)(...args)
      else this.#held.push(args.filter((item) => item !== done))
      if (this.#held && done) process.nextTick(done)
      // Stdout would never report that it has drained.
      return true
    }
  }

  /** Send what has been written, and all that will be, to stderr. */
  divert(): void {
    const held = this.#held ?? []
    this.#held = undefined
    for (const args of held) (this.#stderr.write as Write)(...args)
  }

  /** Give stdout back, with what has been held. */
  release(): void {
    this.#stdout.write = this.#original
    for (const args of this.#held?.splice(0) ?? []) this.#original.apply(this.#stdout, args)
  }

  /** Write to the real stdout. It throws if the pipe is closed. */
  write(text: string): void {
    this.#original.call(this.#stdout, text)
    if (this.#stdout.errored) throw this.#stdout.errored
  }
}
