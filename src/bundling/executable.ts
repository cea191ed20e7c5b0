// Makes a Node single executable: a copy of this Node, with the script and its code cache as a resource.

import {spawnSync} from 'node:child_process'
import {chmodSync, copyFileSync, readFileSync, writeFileSync} from 'node:fs'
import {createRequire} from 'node:module'
import {join} from 'node:path'

import {edited, parse, visit, type Edit} from '../loader/syntax.js'
import {SayerError} from '../system/errors.js'
import {PACKAGE_ROOT} from '../system/installation.js'
import {stripColour} from '../system/printable.js'

// Node looks for this text in itself, to learn whether it has been given a script.
const FUSE = 'NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2'

function run(folder: string, program: string, ...args: string[]): void {
  // V8 refuses a code cache that was made under other options.
  const env = {...process.env, NODE_OPTIONS: undefined}
  const {status, error, stdout, stderr} = spawnSync(program, args, {cwd: folder, env, encoding: 'utf8'})
  if (status !== 0) throw new SayerError(`Cannot make an executable: ${error?.message ?? stripColour(stdout + stderr)}`)
}

/** An app's code with each `import()` made through `in-executable.ts`. */
export function withImportBeside(code: string): string {
  const edits: Edit[] = []
  const text = 'SAYER_BUNDLE.importBeside((url, options) => import(url, options))'
  visit(parse(code), ({type, start}) => {
    if (type === 'ImportExpression') edits.push({start, end: start + 'import'.length, text})
  })
  return edited(code, edits)
}

/** The bytes of an executable that runs `script`. `folder` is for the files on the way. */
export function toExecutable(script: string, folder: string, useCodeCache: boolean): Buffer {
  if (!readFileSync(process.execPath).includes(FUSE))
    throw new SayerError(
      `${process.execPath} cannot become an executable. Use a Node from nodejs.org: this one may keep its code in a library.`,
    )
  // The script's name goes into the executable, so it is given without a folder.
  const settings = {main: 'main.cjs', output: 'main.blob', disableExperimentalSEAWarning: true, useCodeCache}
  writeFileSync(join(folder, settings.main), script.replace(/^#!.*/, ''))
  writeFileSync(join(folder, 'sea.json'), JSON.stringify(settings))
  run(folder, process.execPath, '--experimental-sea-config', 'sea.json')

  const program = join(folder, 'program')
  copyFileSync(process.execPath, program)
  chmodSync(program, 0o700)
  const isSigned = process.platform === 'darwin'
  if (isSigned) run(folder, 'codesign', '--remove-signature', program)
  const postject = createRequire(`${PACKAGE_ROOT}/`).resolve('postject/dist/cli.js')
  const options = ['--sentinel-fuse', FUSE, '--macho-segment-name', 'NODE_SEA']
  run(folder, process.execPath, postject, program, 'NODE_SEA_BLOB', settings.output, ...options)
  if (isSigned) run(folder, 'codesign', '--sign', '-', program)
  return readFileSync(program)
}
