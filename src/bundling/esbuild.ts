import {resolve} from 'node:path'

import type {BuildFailure, BuildOptions, Message, Metafile, OutputFile, Plugin} from 'esbuild'

import {messageOf, SayerError} from '../system/errors.js'
import * as libraries from '../system/libraries.js'
import {quote} from '../system/printable.js'

/** Code, and the files that have gone into it. */
export interface Built {
  readonly code: string
  readonly files: readonly string[]
}

/** The files of a build, each with those that it imports. */
export type Imports = ReadonlyMap<string, readonly string[]>

/** For the oldest Node that we run on. */
export const MINIFIED = {target: 'node20.19', minify: true} as const

function explain({text, location, detail}: Message, folder: string): string {
  // One of our own errors names its place.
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

/** Bundle and minify. A failure is told in our words. */
export async function runEsbuild(
  folder: string,
  setup: Plugin['setup'],
  options: BuildOptions,
): Promise<Built & {imports: Imports; outputs: readonly OutputFile[]; metafile: Metafile}> {
  const {outputFiles, metafile} = await libraries
    .esbuild()
    .build({
      absWorkingDir: folder,
      bundle: true,
      platform: 'node',
      ...MINIFIED,
      // Without this, a package would be asked for its files for bundlers, and not for those that Node runs.
      conditions: [],
      // Each file is compiled under its own tsconfig before it gets here.
      tsconfigRaw: {compilerOptions: {verbatimModuleSyntax: true}},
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

  const isFile = (name: string): boolean => !/^(?:\w\w+:|<)/.test(name)
  const held = Object.values(metafile.outputs).flatMap(({inputs}) => Object.keys(inputs).filter(isFile))
  const pathOf = (name: string): string => resolve(folder, name.replace(/ with \{.*|\?.*/, ''))
  const importsOf = (name: string): string[] => metafile.inputs[name]!.imports.map(({path}) => pathOf(path))
  const imports = new Map(held.map((name) => [pathOf(name), importsOf(name)]))
  return {code: outputFiles[0]!.text, files: [...imports.keys()], imports, outputs: outputFiles, metafile}
}
