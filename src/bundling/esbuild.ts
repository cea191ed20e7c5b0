import {resolve} from 'node:path'

import type {BuildFailure, BuildOptions, ImportKind, Message, Metafile, Plugin} from 'esbuild'

import {SourceError} from '../loader/source-error.js'
import {messageOf, SayerError} from '../system/errors.js'
import * as libraries from '../system/libraries.js'
import {quote} from '../system/printable.js'

/** One import or `require` in a file. */
export interface Import {
  readonly specifier: string
  readonly file: string
  readonly kind: ImportKind
}

/** A file that esbuild has read. */
export interface Input {
  /** Some of its code is in the output. */
  readonly isHeld: boolean
  readonly isModule: boolean
  readonly imports: readonly Import[]
}

/** The files of a build, by their paths. Those that the output holds come first, in its order. */
export type Inputs = ReadonlyMap<string, Input>

/** What a build returns. */
export interface Built {
  readonly code: string
  /** Its source map, if one was asked for. The paths in it lead from the build's folder. */
  readonly map?: string
  readonly inputs: Inputs
}

/** The files whose code a build holds. */
export function filesIn({inputs}: Built): string[] {
  return [...inputs].filter(([, {isHeld}]) => isHeld).map(([file]) => file)
}

/** The `files` and all that they import, directly or not. */
export function reachedFrom(files: readonly string[], inputs: Inputs): string[] {
  const reached = new Set(files)
  for (const file of reached) for (const one of inputs.get(file)?.imports ?? []) reached.add(one.file)
  return [...reached]
}

/** The `files` and all that import one, directly or not. Only the imports that `counts` picks are followed. */
export function leadingTo(
  files: readonly string[],
  inputs: Inputs,
  counts = (_: Import): boolean => true,
): Set<string> {
  const importers = new Map<string, string[]>()
  for (const [importer, {imports}] of inputs) {
    for (const {file} of imports.filter(counts)) {
      if (!importers.has(file)) importers.set(file, [])
      importers.get(file)!.push(importer)
    }
  }
  const leading = new Set(files)
  for (const file of leading) for (const importer of importers.get(file) ?? []) leading.add(importer)
  return leading
}

/** Whether a name in esbuild's metafile or source map is that of a file, and not of a module that a plugin made up. */
export const isFileName = (name: string): boolean => !/^(?:\w\w+:|<)/.test(name)

function explain({text, location, detail}: Message, folder: string): string {
  // One of our own errors names its place.
  if (detail instanceof SourceError) return `Cannot load ${detail.message}`
  if (detail instanceof Error || !location) return messageOf(detail ?? text)
  const file = resolve(folder, location.file)
  const data = /^No loader is configured for "\.[^"]*" files: (.*)$/.exec(text)?.[1]
  if (data !== undefined) {
    const advice = 'Read it with node:fs instead, and ship it beside the bundle.'
    return `Cannot bundle ${file}: it imports ${resolve(folder, data)}, which is neither code nor JSON. ${advice}`
  }
  const missing = /^Could not resolve "(.*)"$/.exec(text)?.[1]
  if (missing === undefined) return `Cannot bundle ${file}: ${text}`
  const advice = missing.startsWith('.') ? '' : ` Install it, or pass --external ${missing}.`
  return `Cannot bundle ${file}: it imports ${quote(missing)}, which was not found.${advice}`
}

function inputsOf({inputs, outputs}: Metafile, folder: string): Inputs {
  const held = new Set(Object.values(outputs).flatMap((output) => Object.keys(output.inputs)))
  // esbuild adds import attributes and a query to a file's name.
  const pathOf = (name: string): string => resolve(folder, name.replace(/ with \{.*|\?.*/, ''))
  const found = new Map<string, Input>()
  for (const name of new Set([...held, ...Object.keys(inputs)].filter(isFileName))) {
    const {format, imports} = inputs[name]!
    found.set(pathOf(name), {
      isHeld: held.has(name),
      isModule: format === 'esm',
      imports: imports.map(({path, original = path, kind}) => ({specifier: original, file: pathOf(path), kind})),
    })
  }
  return found
}

/** Bundle and minify, for the oldest Node that we run on. A failure is reported in our words. */
export async function runEsbuild(folder: string, setup: Plugin['setup'], options: BuildOptions): Promise<Built> {
  const {outputFiles, metafile} = await libraries
    .esbuild()
    .build({
      absWorkingDir: folder,
      bundle: true,
      platform: 'node',
      target: 'node20.19',
      minify: true,
      // Node prints the whole line of an uncaught error.
      lineLimit: 1000,
      // Without this, a package would be asked for its files for bundlers, and not for those that Node runs.
      conditions: [],
      outfile: 'bundle.js',
      logLevel: 'silent',
      plugins: [{name: 'sayer', setup}],
      ...options,
      write: false,
      metafile: true,
    })
    .catch((failure: Partial<BuildFailure>) => {
      if (!failure.errors) throw failure
      throw new SayerError([...new Set(failure.errors.map((error) => explain(error, folder)))].join('\n'))
    })
  const textOf = (ending: string): string | undefined => outputFiles.find(({path}) => path.endsWith(ending))?.text
  return {code: textOf('.js')!, map: textOf('.map'), inputs: inputsOf(metafile, folder)}
}
