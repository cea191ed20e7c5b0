// How a folder of commands gets along with the project's own TypeScript settings.

import {existsSync, readFileSync} from 'node:fs'
import {relative} from 'node:path'

import {COMPILER_OPTIONS} from './_scaffold.js'

type Options = Readonly<Record<string, unknown>>

/** Commands are never built, so these options do not apply to them. An older compiler may not know one of them. */
const FOR_BUILDS: Options = {
  declaration: false,
  declarationDir: null,
  declarationMap: false,
  incremental: false,
  isolatedDeclarations: false,
  tsBuildInfoFile: null,
}

/** The compiler options of the project's own tsconfig, with those that it extends. */
export async function projectOptions(): Promise<Options> {
  const {parseTsconfig} = await import('get-tsconfig')
  try {
    return parseTsconfig('./tsconfig.json').compilerOptions ?? {}
  } catch {
    return {}
  }
}

/** Whether the project's compiler refuses `import` and `export` in a `.ts` file, as after `tsc --init` in CommonJS. */
export function refusesModules({verbatimModuleSyntax, module}: Options, packageType: unknown): boolean {
  return verbatimModuleSyntax === true && /^node/i.test(String(module)) && packageType !== 'module'
}

/** A tsconfig decides how commands are compiled, so it keeps what the project's own says of that. */
export function tsconfigIn(folder: string, otherFiles: readonly string[], inherited: Options, more: Options): object {
  if (folder === '.') return {compilerOptions: COMPILER_OPTIONS}
  const from = (path: string): string => relative(folder, path).replaceAll('\\', '/')
  const include = ['.', ...otherFiles.map(from).filter((path) => path.startsWith('..'))]
  if (!existsSync('tsconfig.json')) return {compilerOptions: COMPILER_OPTIONS, include}
  const undone = Object.fromEntries(Object.entries(FOR_BUILDS).filter(([name]) => inherited[name]))
  const compilerOptions = {
    noEmit: true,
    emitDeclarationOnly: false,
    composite: false,
    ...undone,
    ...more,
    rootDir: from('.'),
  }
  return {extends: from('tsconfig.json'), compilerOptions, include, exclude: []}
}

/** Whether the project's own tsconfig seems to take in every file, and so those of `folder` too. */
export function takesIn(folder: string): boolean {
  const text = existsSync('tsconfig.json') ? readFileSync('tsconfig.json', 'latin1').replaceAll('\0', '') : undefined
  return text !== undefined && !/"(?:include|files)"/.test(text) && !text.includes(folder)
}
