import {runInThisContext} from 'node:vm'

/**
 * A module as the body of a function. Its lines are those of the source, so stack traces need no source map.
 *
 * The body of an ES module is a generator. Its first step gives a getter for each export, and its second runs the module,
 * so that the modules of a cycle can see each other before either has run.
 */
export interface Compiled {
  readonly code: string
  /** The specifiers to load between the two steps. The body finds them in `__imported`. */
  readonly imports: readonly string[]
  /** The indexes of the imports that `export *` passes on. */
  readonly stars: readonly number[]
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
export function toFunction({code, isModule, isAsync}: Compiled, filename: string): (...args: unknown[]) => unknown {
  // The inner function lets the module declare a `require` or `__dirname` of its own.
  const inner = isModule ? `${isAsync ? 'async ' : ''}function* ()` : '() =>'
  return runInThisContext(`(function (${PARAMETERS}) { return (${inner} { ${code}\n})() })`, {filename}) as (
    ...args: unknown[]
  ) => unknown
}
