// How a folder of commands gets along with the project's own TypeScript settings.

import {existsSync, readFileSync} from 'node:fs'
import {dirname, relative} from 'node:path'

import type {TsConfigJsonResolved} from 'get-tsconfig'

import {COMPILER_OPTIONS} from './_scaffold.js'

/** The tsconfig that holds the settings for the project's own code. */
export interface ProjectConfig {
  readonly file: string
  /** Its compiler options, with those that it extends. */
  readonly options: Readonly<Record<string, unknown>>
}

/** Commands are never built, so these options do not apply to them. An older compiler may not know one of them. */
const FOR_BUILDS = {
  declaration: false,
  declarationDir: null,
  declarationMap: false,
  incremental: false,
  isolatedDeclarations: false,
  tsBuildInfoFile: null,
}

/** Where projects keep the ambient declarations that their code relies on. */
const DECLARATION_FOLDERS = ['src', 'types', 'typings', '@types']

/** That is `tsconfig.json`, unless it only refers to others beside it, as that of a Vite project does. */
export async function projectConfig(): Promise<ProjectConfig> {
  const {parseTsconfig} = await import('get-tsconfig')
  function read(file: string): ProjectConfig & TsConfigJsonResolved {
    try {
      const config = parseTsconfig(file)
      return {...config, file, options: {...config.compilerOptions}}
    } catch {
      return {file, options: {}}
    }
  }
  const root = read('./tsconfig.json')
  const references = root.files?.length === 0 && !root.include?.length ? (root.references ?? []) : []
  const beside = references
    .filter(({path}) => dirname(path) === '.' && path.endsWith('.json'))
    .map(({path}) => read(path))
  return [...beside, root].find(({options}) => options.paths) ?? beside[0] ?? root
}

/** Whether the project's compiler refuses `import` and `export` in a `.ts` file, as after `tsc --init` in CommonJS. */
export function refusesModules({options}: ProjectConfig, packageType: unknown): boolean {
  return options.verbatimModuleSyntax === true && /^node/i.test(String(options.module)) && packageType !== 'module'
}

/** A tsconfig decides how commands are compiled, so it keeps what the project's own says of that. */
export function tsconfigIn(
  folder: string,
  otherFiles: readonly string[],
  project: ProjectConfig,
  more: object,
): object {
  if (folder === '.') return {compilerOptions: COMPILER_OPTIONS}
  const from = (path: string): string => relative(folder, path).replaceAll('\\', '/')
  const include = ['.', ...otherFiles.map(from).filter((path) => path.startsWith('..'))]
  if (!existsSync('tsconfig.json')) return {compilerOptions: COMPILER_OPTIONS, include}
  include.push(from('*.d.ts'), ...DECLARATION_FOLDERS.filter(existsSync).map((name) => from(`${name}/**/*.d.ts`)))
  const undone = Object.fromEntries(Object.entries(FOR_BUILDS).filter(([name]) => project.options[name]))
  const compilerOptions = {
    ...{noEmit: true, emitDeclarationOnly: false, composite: false, skipLibCheck: true, rootDir: from('.')},
    ...undone,
    ...more,
  }
  return {extends: from(project.file), compilerOptions, include, exclude: []}
}

/** Whether the project's own tsconfig seems to take in every file, and so those of `folder` too. */
export function takesIn(folder: string): boolean {
  const text = existsSync('tsconfig.json') ? readFileSync('tsconfig.json', 'latin1').replaceAll('\0', '') : undefined
  return text !== undefined && !/"(?:include|files)"/.test(text) && !text.includes(folder)
}

/** What keeps `folder` out of the project's build. Once there is an `exclude`, tsc no longer skips its own output. */
export function exclusionOf(folder: string, {options: {outDir, declarationDir}}: ProjectConfig): string {
  const outputs = [outDir, declarationDir].filter((path) => typeof path === 'string').map((path) => relative('.', path))
  return JSON.stringify([...new Set([folder, ...outputs.filter(Boolean)])]).replaceAll('\\\\', '/')
}
