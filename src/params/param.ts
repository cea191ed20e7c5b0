import type {Settings} from './settings.js'

/** What a declaration says. */
export interface Declaration {
  readonly kind: 'option' | 'argument'
  readonly settings: Settings
  /** Its value stays out of `params`. */
  readonly unexposed?: boolean
  /** It stays out of help, completion and docs. */
  readonly silent?: boolean
  /** Only the command line can set it. */
  readonly typedOnly?: boolean
  /** It stands for the user's consent. */
  readonly confirms?: boolean
  /** It stands for one of a class's oclif flags or args. */
  readonly isOclif?: boolean
  /** It takes all the arguments up to the next option, as oclif's `multiple` does. */
  readonly isGreedy?: boolean
  /** It is the run's instance of this class, and no source is read. */
  readonly state?: new () => object
}

/** A declared parameter whose value is a `Value`. An `Exposed` one appears in `params`. */
export class Param<Value = unknown, Exposed extends boolean = true> {
  /** Carries the two types for the compiler. Never set. */
  declare readonly '~types': {readonly value: Value; readonly exposed: Exposed}
  // Private, since oclif copies a command's statics into its manifest, and a default may be a secret.
  readonly #declaration: Declaration

  /** @internal */
  constructor(declaration: Declaration) {
    this.#declaration = declaration
  }

  /** @internal */
  get declaration(): Declaration {
    return this.#declaration
  }
}

/** The parameters of a command, by key. */
export type Params = Readonly<Record<string, Param<unknown, boolean>>>

/** The values that the parameters `P` resolve to. */
export type ParamValues<P> = {
  -readonly [Key in keyof P as P[Key] extends Param<unknown, false> ? never : Key]: P[Key] extends Param<
    infer Value,
    boolean
  >
    ? Value
    : never
} & {}
