import type {Reexport, StaticImport} from 'es-module-lexer'

import * as libraries from '../system/libraries.js'
import {transformSync} from './esbuild.js'

/** One `import` or `export … from` statement. */
export interface Import {
  readonly specifier: string
  /** Where the quoted specifier starts, and where it or the attributes after it end. */
  readonly range: readonly [start: number, end: number]
  /** The names that the code uses, and that must be there. */
  readonly needed: readonly string[]
  /** The names that it passes on, which may be types. */
  readonly passedOn: readonly string[]
  /** Each name under which it passes one on, and that one. */
  readonly passedOnAs: readonly (readonly [own: string, original: string])[]
  /** It is `export * from`. */
  readonly isStar: boolean
  /** Where its `* as name` starts, if it has one. */
  readonly namespace?: {readonly start: number; readonly name: string}
}

/** What a module takes and gives. */
export interface Outline {
  readonly imports: readonly Import[]
  /** Its exports, without those of `export *`. */
  readonly exports: readonly string[]
  /** The offset of each `import()`. */
  readonly importCalls: readonly number[]
}

const NAME = String.raw`"(?:[^"\\]|\\.)*"|[^\s{},"]+`
const MEMBER = new RegExp(`(${NAME})(?: as (?:${NAME}))?`, 'g')

/** The names that a statement imports. It is as esbuild prints it: on the left of `from`, and without comments. */
function namesIn(clause: string): string[] {
  const members = /\{(.*)\}/s.exec(clause)?.[1] ?? ''
  const names = [...members.matchAll(MEMBER)].map(([, name]) =>
    name![0] === '"' ? (JSON.parse(name!) as string) : name!,
  )
  return /^import [^\s{*]/.test(clause) ? ['default', ...names] : names
}

/** The name that a statement imports only for an `export default`, which takes a type as well as a value. */
function passedOnAsDefault(clause: string, code: string): string | undefined {
  const local = /^export default (\w+);$/m.exec(code)?.[1]
  if (!local || !clause.includes(local)) return undefined
  // Its import and its export, and no other use. After a slash it is the name of a file.
  if (code.match(new RegExp(`(?<!/)\\b${local}\\b`, 'g'))?.length !== 2) return undefined
  if (new RegExp(`^import ${local}[, ]`).test(clause)) return 'default'
  const member = new RegExp(`[{,]\\s+(?:(\\w+) as )?${local}(?:,|\\s+\\})`).exec(clause)
  return member ? (member[1] ?? local) : undefined
}

function toImport(code: string, found: StaticImport, reexports: readonly Reexport[]): Import {
  const {specifier, start, importStart, importEnd, type} = found
  const clause = code.slice(importStart, start - 1)
  const names = namesIn(clause)
  const passedOnAs = reexports.flatMap(({name, importName}) =>
    importName === null ? [] : [[name, importName] as const],
  )
  const asDefault = passedOnAsDefault(clause, code)
  if (asDefault) passedOnAs.push(['default', asDefault])
  const isPassedOn = (name: string): boolean => passedOnAs.some(([, original]) => original === name)
  const namespace = /^([^{]*)\* as (.+) from $/s.exec(clause)
  return {
    specifier,
    range: [start - 1, importEnd],
    needed: names.filter((name) => !isPassedOn(name)),
    passedOn: names.filter(isPassedOn),
    passedOnAs,
    isStar: type === 'reexport-star',
    namespace: namespace ? {start: importStart + namespace[1]!.length, name: namespace[2]!} : undefined,
  }
}

/** The outline of code that esbuild has printed. */
export function outlineOf(code: string): Outline & {hasModuleSyntax: boolean} {
  const [found, exported, , hasModuleSyntax] = libraries.moduleLexer().parse(code)
  const imports: Import[] = []
  const importCalls: number[] = []
  for (const [index, item] of found.entries()) {
    if (item.type === 'dynamic') {
      if (item.phase === null) importCalls.push(item.importStart)
    } else if (item.type !== 'import-meta') {
      const reexports = exported.filter((one): one is Reexport => one.type === 'reexport' && one.importIndex === index)
      imports.push(toImport(code, item, reexports))
    }
  }
  const exports = exported.flatMap((one) => (one.type === 'reexport-all' ? [] : one.name))
  return {imports, exports, importCalls, hasModuleSyntax}
}

/** Whether JavaScript has `await` outside any function. */
export function awaitsAtTop(code: string): boolean {
  // Asking esbuild takes a millisecond or more, and in most files the word stands in a comment or nowhere.
  if (!/^(?!\s*(?:\*|\/\/)).*\bawait\b/m.test(code)) return false
  try {
    transformSync(code, {supported: {'top-level-await': false}})
    return false
  } catch (error) {
    return String(error).includes('Top-level await')
  }
}
