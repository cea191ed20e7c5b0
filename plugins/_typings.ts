// What lets an editor and `tsc` find Sayer's types in a project that has not installed it.

import {existsSync, mkdirSync, readFileSync, rmSync, writeFileSync} from 'node:fs'
import {dirname, join, resolve} from 'node:path'

import {sayerRoot} from 'sayer/host'

import {cannotCreate, textOf} from './_scaffold.js'

const ENTRIES = {sayer: 'index', 'sayer/host': 'host', 'sayer/testing': 'testing'}
const STAND_IN = 'running-sayer'

/** Whether Node would find a package `sayer` from `folder`. */
export function hasSayer(folder: string): boolean {
  const path = resolve(folder)
  return (
    existsSync(join(path, 'node_modules/sayer/package.json')) || (dirname(path) !== path && hasSayer(dirname(path)))
  )
}

/** On a full disk, no empty file is left. */
function writeWhole(file: string, text: string): void {
  try {
    mkdirSync(dirname(file), {recursive: true})
    writeFileSync(file, text)
  } catch (error) {
    if (existsSync(file)) rmSync(file)
    throw cannotCreate(file, error)
  }
}

/** These paths differ from machine to machine, so git ignores the folder. */
function writeIgnored(folder: string, name: string, content: string | object): void {
  const ignore = join(folder, '.gitignore')
  if (!existsSync(ignore)) writeWhole(ignore, '*\n')
  writeWhole(join(folder, name), textOf(content))
}

/**
 * Declare the running install's types for every tsconfig that takes in the folder `commands`. None has to name them, so
 * none loses its `paths`, or fails in a clone that lacks them.
 */
export function declareTypes(commands: string): void {
  const folder = join(commands, '_sayer-types')
  // The project's own copy has the types that hold for it.
  if (hasSayer(commands)) return rmSync(join(folder, 'index.d.ts'), {force: true})
  let declarations = ''
  // `declare module` can name a package but no path, and not every disk can hold a link.
  for (const [name, file] of Object.entries(ENTRIES)) {
    const path = join(sayerRoot, 'dist', `${file}.cjs`).replaceAll('\\', '/')
    writeIgnored(folder, `node_modules/${STAND_IN}/${file}.d.cts`, `export * from ${JSON.stringify(path)}\n`)
    declarations += `declare module '${name}' {\n  export * from '${STAND_IN}/${file}.cjs'\n}\n`
  }
  writeIgnored(folder, 'index.d.ts', declarations)
}

/** A tsconfig from an earlier release extends a file of `paths`. Write that, if one of `tsconfigs` does. */
export function renewPaths(tsconfigs: readonly string[], app: string): boolean {
  const extendsIt = (file: string): boolean =>
    existsSync(file) && readFileSync(file, 'utf8').includes(`.${app}/typings.json`)
  if (!tsconfigs.some(extendsIt)) return false
  const paths = Object.entries(ENTRIES).map(
    ([name, file]) => [name, [join(sayerRoot, 'dist', `${file}.d.mts`)]] as const,
  )
  writeIgnored(`.${app}`, 'typings.json', {compilerOptions: {paths: Object.fromEntries(paths)}})
  return true
}
