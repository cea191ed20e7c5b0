// A bundle is three texts in one file: a few lines that suit its format, the part of Sayer that the app uses, and the app.

import {chmodSync, mkdtempSync, realpathSync, rmSync, statSync} from 'node:fs'
import {tmpdir} from 'node:os'
import {join, resolve} from 'node:path'

import type {Context} from '../commands/context.js'
import {writeAtomically} from '../files/atomic-file.js'
import {BadParameter, SayerError} from '../system/errors.js'
import {identityOf} from '../system/stat.js'
import {buildApp, type BuiltApp} from './app-code.js'
import {toExecutable} from './executable.js'
import {Externals} from './externals.js'
import {licenceComment} from './licences.js'
import {buildRuntime} from './runtime.js'
import {surveyApp} from './survey.js'

/** What `sayer bundle` is given. */
export interface BundleOptions {
  readonly entry: string
  readonly output: string
  readonly executable: boolean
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

/** Code that comes from a V8 code cache cannot use `import()`, so an executable has a module of one line do it. */
const IMPORTING = `SAYER_BUNDLE.import = (...args) => {
  const module = new (require('node:module'))(__filename);
  module._compile('module.exports = (specifier, options) => import(specifier, options)', __filename, 'commonjs');
  return module.exports(...args);
};`

function formatOf({output, executable}: BundleOptions): keyof typeof OPENINGS {
  const ending = /\.([cm]js)$/.exec(output)?.[1] as 'cjs' | 'mjs' | undefined
  if (executable && !ending) return 'executable'
  if (!executable && ending) return ending
  const advice = executable ? 'an executable is no script, so leave the ending out.' : 'end it in .cjs or .mjs.'
  throw new BadParameter(advice, {param: 'output'})
}

/** The statement that runs the app, which may await at its top level. It is strict in any format, if all its files are. */
function starting({code, isSloppy}: BuiltApp, format: keyof typeof OPENINGS): string {
  if (!isSloppy) return `(async () => {'use strict';\n${code}})();`
  const statement = `(async () => {\n${code}})();`
  if (format !== 'mjs') return statement
  const names = 'SAYER_BUNDLE, require, __filename, __dirname'
  return `new Function('${names}', ${JSON.stringify(statement)})(${names});`
}

/** The work of `sayer bundle`. */
export async function bundle(options: BundleOptions, ctx: Context): Promise<{file: string; bytes: number}> {
  const format = formatOf(options)
  const entry = realpathSync.native(options.entry)
  const scratch = realpathSync.native(mkdtempSync(join(tmpdir(), 'sayer-bundle-')))
  ctx.onClose(() => rmSync(scratch, {recursive: true, force: true}))

  const survey = await surveyApp(entry, scratch)
  const app = await buildApp(entry, survey, new Externals(options.external), {
    scratch,
    hasDynamicImport: format !== 'executable',
  })
  const runtime = await buildRuntime(entry, survey, app)
  const text = [
    '#!/usr/bin/env node',
    `${OPENINGS[format]}const SAYER_BUNDLE = {};${format === 'executable' ? IMPORTING : ''}`,
    runtime.code,
    starting(app, format),
    licenceComment([...runtime.files, ...app.files]),
  ].join('\n')

  const needsEnding = format === 'executable' && process.platform === 'win32' && !/\.exe$/i.test(options.output)
  const file = needsEnding ? `${options.output}.exe` : options.output
  if (app.files.some((source) => identityOf(source) === identityOf(resolve(file))))
    throw new SayerError(`${file} is a source of the app, so it is not replaced. Choose another --output.`)
  writeAtomically(file, format === 'executable' ? toExecutable(text, scratch) : text)
  // Whoever may read it may run it.
  const {mode, size} = statSync(file)
  chmodSync(file, mode | ((mode & 0o444) >> 2))
  return {file, bytes: size}
}
