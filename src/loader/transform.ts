// How esbuild is asked to compile one file, and how its errors are reported.

import {extname} from 'node:path'
import {pathToFileURL} from 'node:url'

import type {Loader, TransformFailure, TransformOptions} from 'esbuild'

import {esbuildForMany, esbuildForOne} from './esbuild.js'
import {needsCompiling} from './file-names.js'
import {SourceError} from './source-error.js'
import {parse, type Program} from './syntax.js'
import type {Settings} from './tsconfig.js'

/** One text for esbuild to compile. */
export interface Transform {
  readonly file: string
  readonly source: string
  readonly options: TransformOptions
}

/** What esbuild has made of a text. */
export interface Output {
  readonly code: string
  /** The `mappings` of its source map, if one was asked for. */
  readonly mappings: string
  /** The original of each identifier that is printed differently, by that map. */
  readonly names: readonly string[]
  /** It is parsed on first use. */
  readonly tree: Program
}

/** Work that yields each text that it wants compiled, so that it can be done at once or beside other work. */
export type Steps<Result> = Generator<Transform, Result, Output>

/** How esbuild reads a file, by its extension. Any other is JavaScript. */
const LOADERS: Readonly<Record<string, Loader>> = {
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.tsx': 'tsx',
  '.jsx': 'jsx',
}

/** The tsconfig that esbuild is to compile a file under. */
export function tsconfigFor(file: string, {tsconfig}: Settings): string {
  const compilerOptions = tsconfig ? tsconfig.config.compilerOptions : {experimentalDecorators: true}
  // `strict` is about TypeScript, and must not change what plain JavaScript means.
  return JSON.stringify({compilerOptions: {...compilerOptions, ...(!needsCompiling(file) && {alwaysStrict: false})}})
}

function optionsOf({file, options}: Transform): TransformOptions {
  return {
    // With the name `.mts` or `.mjs`, esbuild would choose for itself what a default import is.
    sourcefile: pathToFileURL(file).href.replace(/\.m[jt]s$/, ''),
    loader: LOADERS[extname(file)] ?? 'js',
    target: `node${process.versions.node}`,
    charset: 'utf8',
    sourcesContent: false,
    ...options,
  }
}

function treeOf(code: string, file: string): Program {
  try {
    return parse(code)
  } catch (error) {
    // esbuild lets a few faults through, as in a regular expression. The position would be one in its output.
    throw new SourceError(file, (error as Error).message.replace(/ \(\d+:\d+\)$/, ''))
  }
}

function outputOf({file}: Transform, {code, map}: {code: string; map: string}): Output {
  let tree: Program | undefined
  const {mappings = '', names = []} = JSON.parse(map || '{}') as Partial<Output>
  return {
    ...{code, mappings, names},
    get tree() {
      return (tree ??= treeOf(code, file))
    },
  }
}

function explain(error: unknown, {file}: Transform): unknown {
  const [fault] = (error as Partial<TransformFailure>).errors ?? []
  if (!fault?.location) return error
  const {line, column, lineText} = fault.location
  // esbuild counts bytes.
  const characters = Buffer.from(lineText).subarray(0, column).toString().length
  return new SourceError(file, fault.text, {line, column: characters, lineText})
}

/** Take all the steps now. A fault in a file is a {@link SourceError}. */
export function runNow<Result>(steps: Steps<Result>): Result {
  let step = steps.next()
  while (!step.done) {
    const wanted = step.value
    try {
      step = steps.next(outputOf(wanted, esbuildForOne().transformSync(wanted.source, optionsOf(wanted))))
    } catch (error) {
      throw explain(error, wanted)
    }
  }
  return step.value
}

/** Take the steps without blocking, so that esbuild works on several files at a time. */
export async function runInTurns<Result>(steps: Steps<Result>): Promise<Result> {
  let step = steps.next()
  while (!step.done) {
    const wanted = step.value
    try {
      step = steps.next(outputOf(wanted, await esbuildForMany().transform(wanted.source, optionsOf(wanted))))
    } catch (error) {
      throw explain(error, wanted)
    }
  }
  return step.value
}
