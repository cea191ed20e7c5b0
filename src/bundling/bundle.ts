// A bundle is two esbuild builds in one file: the part of Sayer that the app uses, and then the app. They meet in the
// variable `SAYER_BUNDLE`. They are apart because only the app's code must keep the names of its functions.

import {chmodSync, mkdtempSync, realpathSync, rmSync, statSync} from 'node:fs'
import {tmpdir} from 'node:os'
import {basename, join, resolve} from 'node:path'

import type {Context} from '../commands/context.js'
import {writeAtomically} from '../files/atomic-file.js'
import {isInstalled} from '../loader/file-names.js'
import {BadParameter, SayerError} from '../system/errors.js'
import {identityOf} from '../system/stat.js'
import {warning} from '../terminal/messages.js'
import {buildApp, type BuiltApp} from './app-build.js'
import {usesOf} from './app-uses.js'
import {checkLoaded, storedFolders} from './descriptions.js'
import {filesIn} from './esbuild.js'
import {toExecutable, withImportBeside} from './executable.js'
import {Externals} from './externals.js'
import {findLeftBehind} from './left-behind.js'
import {licenceComment} from './licences.js'
import {replacementsFor} from './replacements.js'
import {buildRuntime} from './runtime.js'
import {mapComment, sourceMapOf} from './source-map.js'
import {inStrictFunction} from './strict-mode.js'
import {surveyApp} from './survey.js'
import {awaitDoubts} from './top-level-await.js'

/** What `sayer bundle` is given. */
export interface BundleOptions {
  readonly entry: string
  readonly output: string
  readonly executable: boolean
  readonly sourcemap: boolean
  readonly external: readonly string[]
}

const CREATE_REQUIRE = "process.getBuiltinModule('node:module').createRequire"

/** Each gives the code after it a `require` that looks beside the file, `__filename` and `__dirname`. */
const OPENINGS = {
  cjs: '',
  mjs: `const require = ${CREATE_REQUIRE}(import.meta.url), {filename: __filename, dirname: __dirname} = import.meta;`,
  // An executable's own `require` knows only Node's modules.
  executable: `require = ${CREATE_REQUIRE}(__filename);`,
}

type Format = keyof typeof OPENINGS

function formatOf({output, executable, sourcemap}: BundleOptions): Format {
  const ending = /\.([cm]js)$/.exec(output)?.[1] as 'cjs' | 'mjs' | undefined
  if (executable && sourcemap)
    throw new BadParameter('an executable reads no source map. Make a .cjs or .mjs file.', {param: 'sourcemap'})
  if (executable && !ending) return 'executable'
  if (!executable && ending) return ending
  const advice = executable ? 'an executable is not a script, so omit the file extension.' : 'end it in .cjs or .mjs.'
  throw new BadParameter(advice, {param: 'output'})
}

/** Stop at what the bundle would lack, and warn of what it may lack. */
function checkContents(app: BuiltApp, entry: string, folders: readonly string[], externals: Externals): void {
  const held = filesIn(app).filter((file) => app.files.has(file))
  const files = new Map(held.sort().map((file) => [file, app.files.get(file)!]))
  const treeOf = (file: string) => app.files.get(file)?.tree
  const {faults, doubts} = findLeftBehind({entry, inputs: app.inputs, files, treeOf, folders, externals})
  if (faults.size > 0) throw new SayerError([...faults].join('\n'))
  for (const doubt of [...doubts, ...awaitDoubts(app.awaiting, app.inputs)]) warning(doubt)
}

/** Warn of the files that do not run in the mode that they were written for. */
function checkModes(app: BuiltApp, format: Format): void {
  for (const file of format === 'mjs' ? filesIn(app) : []) {
    if (app.files.get(file)?.needsSloppyMode)
      warning(`${file} seems to need sloppy mode, but all of an .mjs file is strict. If it fails, make a .cjs file.`)
  }
  const [first, ...others] = app.sloppy.filter((file) => app.inputs.get(file)?.isModule && !isInstalled(file))
  if (first === undefined) return
  const subject = others.length > 0 ? `${first} and ${others.length} more lose` : `${first} loses`
  warning(`${subject} strict mode, as CommonJS without 'use strict' imports it. Add that line, or make an .mjs file.`)
}

/** The work of `sayer bundle`. */
export async function bundle(options: BundleOptions, ctx: Context): Promise<{file: string; bytes: number}> {
  const format = formatOf(options)
  const entry = realpathSync.native(options.entry)
  const externals = new Externals(options.external)
  const scratch = realpathSync.native(mkdtempSync(join(tmpdir(), 'sayer-bundle-')))
  ctx.onClose(() => rmSync(scratch, {recursive: true, force: true}))

  const survey = await surveyApp(entry, scratch)
  const commandFiles = survey.files.map(({file}) => file)
  const {sourcemap} = options
  const app = await buildApp({entry, commandFiles, externals, sourcemap, allowsSloppy: format !== 'mjs'})
  checkLoaded(survey, app.inputs)
  const folders = survey.folders.map(({path}) => resolve(path))
  checkContents(app, entry, folders, externals)
  checkModes(app, format)
  const code = format === 'executable' ? withImportBeside(app.code) : app.code
  const uses = usesOf(code)
  const runtime = await buildRuntime(uses, replacementsFor(entry, survey, app, uses))

  const head = [
    '#!/usr/bin/env node',
    `${OPENINGS[format]}const SAYER_BUNDLE = {};`,
    storedFolders(survey, app.inputs, entry, scratch),
    runtime.code,
  ].join('\n')
  const needsEnding = format === 'executable' && process.platform === 'win32' && !/\.exe$/i.test(options.output)
  const file = needsEnding ? `${options.output}.exe` : options.output
  const text = [
    head + inStrictFunction(code, uses.mark),
    licenceComment([...filesIn(runtime), ...filesIn(app)]),
    sourcemap ? mapComment(encodeURIComponent(`${basename(file)}.map`)) : '',
  ].join('\n')

  if (filesIn(app).some((source) => identityOf(source) === identityOf(resolve(file))))
    throw new SayerError(`${file} is a source of the app, so it is not replaced. Choose another --output.`)
  // Code that comes from a V8 code cache cannot use `import()`.
  writeAtomically(file, format === 'executable' ? toExecutable(text, scratch, !uses.members.has('importBeside')) : text)
  if (app.map) writeAtomically(`${file}.map`, sourceMapOf(app.map, head, entry, file))
  // Whoever may read it may run it.
  const {mode, size} = statSync(file)
  chmodSync(file, mode | ((mode & 0o444) >> 2))
  return {file, bytes: size}
}
