import {runInThisContext} from 'node:vm'

/**
 * A module as the body of a function. Its lines are those of the source, so stack traces need no source map.
 *
 * The body of an ES module is a generator. Its first step defines a getter for each export, and its second runs the module,
 * so that the modules of a cycle can see each other before either has run.
 */
export interface Compiled {
  readonly code: string
  /** The specifiers to load between the two steps. The body finds them in `__imported`. */
  readonly imports: readonly string[]
  /** For each import, the names of it that the code uses. */
  readonly uses: readonly (readonly string[])[]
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
const PARAMETERS =
  'exports, require, module, __filename, __dirname, __imported, __define, __meta, jitiImport, jitiESMResolve'

/** The function that runs a compiled module. */
export function toFunction({code, isModule, isAsync}: Compiled, filename: string): (...args: unknown[]) => unknown {
  // The inner function also lets an ES module declare a `require` or `__dirname` of its own.
  const body = isModule ? `return (${isAsync ? 'async ' : ''}function* () { ${code}\n})()` : code
  return runInThisContext(`(function (${PARAMETERS}) { ${body}\n})`, {filename}) as (...args: unknown[]) => unknown
}
