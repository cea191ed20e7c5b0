// Compiles one file of an app for the bundler, so that it means there what it means to the loader.

import {readFileSync} from 'node:fs'
import {basename} from 'node:path'

import type {Compiled} from '../loader/compile.js'
import {emitWithMetadata, hasDecorators} from '../loader/decorator-metadata.js'
import {entryPointOf, isInstalled, needsCompiling} from '../loader/file-names.js'
import {hasRenamed} from '../loader/function-names.js'
import {hasModuleSyntax} from '../loader/outline.js'
import {readSource} from '../loader/source-error.js'
import {isModuleFile} from '../loader/survey.js'
import {awaitsAtTop, edited, hasNode, parse, textOf, type Edit, type Program} from '../loader/syntax.js'
import {runInTurns, tsconfigFor, type Output, type Steps} from '../loader/transform.js'
import {settingsOf} from '../loader/tsconfig.js'
import {SayerError} from '../system/errors.js'
import {FileEdits, type Surroundings} from './file-edits.js'
import {mapComment} from './source-map.js'
import {implicitGlobals, needsSloppyMode, saysStrict} from './strict-mode.js'

/** A file of an app, or of one of its packages. */
export interface AppFile {
  /** What esbuild is given. */
  readonly contents: string
  /** The tree of its JavaScript before our edits. To save memory, a package's is kept only if it is needed. */
  readonly tree?: Program
  /** It is the app's own, or names Sayer. Then it has a tree. */
  readonly mayHoldCommands?: boolean
  /** It has top-level `await`. */
  readonly awaits?: boolean
  /** It is CommonJS, and does not say `'use strict'`. */
  readonly isSloppy: boolean
  /** It also seems to rely on that. */
  readonly needsSloppyMode?: boolean
  /** It imports a computed name, and the files that this may mean cannot be determined. */
  readonly hasUnknownImport?: boolean
}

const ignore = (): void => {}
const withoutShebang = (text: string): string => (text.startsWith('#!') ? `//${text.slice(2)}` : text)

/** Compile a file under its own tsconfig. */
function* compile(file: string, text: string): Steps<Output> {
  const settings = settingsOf(file, ignore)
  const options = {
    tsconfigRaw: tsconfigFor(file, settings),
    target: 'esnext',
    legalComments: 'inline',
    sourcemap: 'external',
    // Node 20 has neither, and once a file is compiled it cannot be determined which kind its decorators were.
    supported: {decorators: false, using: false},
  } as const
  const first = yield {file, source: withoutShebang(text), options}
  const {tsconfig} = settings
  if (tsconfig?.config.compilerOptions?.emitDecoratorMetadata && hasDecorators(first.tree)) {
    const {code, lack} = emitWithMetadata(file, tsconfig, ignore)
    // A bundle would lack the metadata for good, and its users would never see a warning.
    if (code === undefined) throw new SayerError(`Cannot bundle ${file}: ${lack}`)
    return yield {file, source: code, options: {...options, keepNames: true, loader: file.endsWith('x') ? 'jsx' : 'js'}}
  }
  if (!hasRenamed(first.tree, first.names)) return first
  return yield {file, source: withoutShebang(text), options: {...options, keepNames: true}}
}

/** The comment through which esbuild leads the bundle's source map on to the file as it was written. */
function inlineMap(file: string, text: string, {mappings, names}: Output): string {
  const map = {version: 3, sources: [encodeURIComponent(basename(file))], sourcesContent: [text], names, mappings}
  return mapComment(`data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`)
}

function treeOfPackage(code: string): Program | undefined {
  try {
    return parse(code)
  } catch {
    // esbuild knows more syntax, and says where a fault is.
    return undefined
  }
}

/**
 * Compile and edit a file. `loaded` is what the loader makes of it, unless that leaves it to Node. No edit moves a line,
 * so the file's source map still holds, but for the columns after an edit.
 */
export async function prepareFile(
  file: string,
  loaded: Compiled | undefined,
  {entry, externals, sourcemap}: Omit<Surroundings, 'paths'> & {readonly sourcemap: boolean},
): Promise<AppFile> {
  const isOwn = !isInstalled(file) || needsCompiling(file)
  const text = isOwn ? readSource(file) : readFileSync(file, 'utf8')
  const output = isOwn ? await runInTurns(compile(file, text)) : undefined
  const code = output?.code ?? withoutShebang(text)
  const tree = output?.tree ?? treeOfPackage(code)
  if (!tree) return {contents: text, isSloppy: false}

  const isModule = hasModuleSyntax(tree) || (loaded ? loaded.format === 'module' : isModuleFile(file, ignore))
  const isSloppy = !isModule && !saysStrict(tree) && tree.body.length > 0
  const edits = new FileEdits(file, tree, {entry, externals, paths: loaded?.paths ?? []})
  const {opening} = edits
  for (const name of isSloppy ? implicitGlobals(tree) : [])
    opening.push(`"${name}" in globalThis || (globalThis.${name} = undefined);`)
  // A directive counts only at the very top.
  if (opening.length > 0 && saysStrict(tree)) opening.unshift('"use strict";')

  const withItsLines = (edit: Edit): Edit => ({
    ...edit,
    text: edit.text + code.slice(edit.start, edit.end).replace(/.+/g, ''),
  })
  const mayHoldCommands = isOwn || hasNode(tree, (node) => entryPointOf(textOf(node) ?? ''))
  return {
    contents:
      opening.join('') +
      edited(code, edits.all.map(withItsLines)) +
      (output && sourcemap ? inlineMap(file, text, output) : ''),
    tree: mayHoldCommands || edits.usesPlace ? tree : undefined,
    mayHoldCommands,
    awaits: isModule && awaitsAtTop(tree),
    isSloppy,
    needsSloppyMode: isSloppy && needsSloppyMode(tree),
    hasUnknownImport: edits.hasUnknownImport,
  }
}
