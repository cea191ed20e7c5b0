import {runInThisContext} from 'node:vm'

/** A module as the body of a function. Its lines are those of the source, so stack traces need no source map. */
export interface Compiled {
  readonly code: string
  /** The specifiers to load before the body runs. The body asks for them by index. */
  readonly imports: readonly string[]
  readonly isModule: boolean
  /** The body has top-level `await`. */
  readonly isAsync: boolean
}

/** A file that does not parse. */
export class SourceError extends Error {
  constructor(
    message: string,
    readonly file: string,
    readonly line: number,
  ) {
    super(message)
  }
}

// `jitiImport` and `jitiESMResolve` are the names that jiti's output calls.
const PARAMETERS = 'exports, require, module, __filename, __dirname, __imported, __meta, jitiImport, jitiESMResolve'

/** The function that runs a compiled module. */
export function toFunction({code, isAsync}: Compiled, filename: string): (...args: unknown[]) => unknown {
  // The inner function lets the module declare a `require` or `__dirname` of its own.
  const wrapped = `(function (${PARAMETERS}) { return (${isAsync ? 'async ' : ''}() => { ${code}\n})() })`
  return runInThisContext(wrapped, {filename}) as (...args: unknown[]) => unknown
}
