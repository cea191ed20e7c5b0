// What an app needs at run time, but cannot go into one file: native addons, and the files that code finds from its own
// place. Each would fail at the user's, so it stops the build unless `--external` says that it is shipped. Where it is
// not sure that a file is needed, it is a warning.

import {readdirSync} from 'node:fs'
import {dirname, resolve} from 'node:path'

import {isPath, packageFolderOf} from '../loader/file-names.js'
import {Module} from '../loader/native.js'
import {readSource} from '../loader/source-error.js'
import {hasNode, keyOf, nameOf, pathOf, textOf, visit, type Program} from '../loader/syntax.js'
import {quote} from '../system/printable.js'
import {statOf} from '../system/stat.js'
import {lineAt} from '../system/text-file.js'
import type {AppFile} from './app-file.js'
import {reachedFrom, type Inputs} from './esbuild.js'
import {isWithin, nameInPackage, packageNameOf, pathFrom, type Externals} from './externals.js'
import {isRequire} from './file-edits.js'
import {findPlaces, type PlaceUse} from './own-places.js'

/** What is known of an app once it is built. */
export interface Contents {
  readonly entry: string
  readonly inputs: Inputs
  /** The scripts whose code is in the bundle, in the order of their paths. */
  readonly files: ReadonlyMap<string, AppFile>
  /** The syntax tree of any input, if it was kept. */
  readonly treeOf: (file: string) => Program | undefined
  /** The command folders, which are in the bundle. */
  readonly folders: readonly string[]
  readonly externals: Externals
}

/** A sentence for each thing that the bundle would lack, with the way out, and for each that it may lack. */
export interface Findings {
  readonly faults: Set<string>
  readonly doubts: Set<string>
}

const packageOf = (file: string): string | undefined => nameInPackage(packageFolderOf(file) ?? '')
const shipPackage = (name: string): string => `Pass --external ${name}, and have it installed beside the bundle.`

function shipFile(path: string, entry: string): string {
  const argument = pathFrom('.', path).replace(/^(?!\.\.\/)/, './')
  return `Pass --external ${argument}, and ship it as ${pathFrom(dirname(entry), path)} from the bundle's folder.`
}

function hasAddon(folder: string): boolean {
  return readdirSync(folder, {withFileTypes: true}).some((item) =>
    item.isDirectory()
      ? item.name !== 'node_modules' && hasAddon(resolve(folder, item.name))
      : item.name.endsWith('.node'),
  )
}

function checkAddons({entry, inputs, externals}: Contents, {faults}: Findings): void {
  const held = [...inputs].filter(([, {isHeld}]) => isHeld)
  const packages = new Set<string>()
  for (const [file, {imports}] of held) {
    for (const {file: addon} of imports) {
      if (!addon.endsWith('.node') || !statOf(addon) || externals.hasFile(addon)) continue
      const name = packageOf(file) ?? packageOf(addon)
      if (name) packages.add(name)
      else faults.add(`${file} loads a native addon, which cannot go into one file. ${shipFile(addon, entry)}`)
    }
  }
  // Most packages find their addon only as they run.
  for (const folder of new Set(held.flatMap(([file]) => packageFolderOf(file) ?? [])))
    if (statOf(resolve(folder, 'binding.gyp')) ?? hasAddon(folder)) packages.add(nameInPackage(folder)!)
  for (const name of packages)
    faults.add(`The package ${quote(name)} has a native addon, which cannot go into one file. ${shipPackage(name)}`)
}

function unclearPath(file: string): string {
  const name = packageOf(file)
  if (name === undefined)
    return `${file} builds a path from its own place. A file that it finds there is not in the bundle, so ship it beside that.`
  return `The package ${quote(name)} builds a path from its own place. If it fails in the bundle, pass --external ${name}.`
}

function missingFile(file: string, {path, written}: PlaceUse, {entry, files}: Contents): string {
  const name = packageOf(file)
  if (name) {
    const otherwise = `If it works without, pass --external ${nameInPackage(path) ?? path}.`
    return `The package ${quote(name)} uses ${path}, which cannot go into one file. ${shipPackage(name)} ${otherwise}`
  }
  const source = readSource(file)
  const place = `${file}:${lineAt(source, Math.max(0, source.indexOf(written!)))}`
  let otherwise = path.endsWith('.json') ? ' Or import it, and it is bundled.' : ''
  if (statOf(path)!.isDirectory() && hasNode(files.get(file)!.tree!, (node) => keyOf(node) === 'loadCommandsFrom'))
    otherwise = ' If it holds commands, load them each time, before the app runs, and they are bundled.'
  return `${place} uses ${path}, which cannot go into one file. ${shipFile(path, entry)}${otherwise}`
}

function checkUse(file: string, use: PlaceUse, contents: Contents, {faults, doubts}: Findings): void {
  const {entry, folders, externals} = contents
  // Its last part may be only the start of a name, as in `images/icon-${size}.png`.
  const isPartial = use.isOpen && !statOf(use.path)
  const path = isPartial ? dirname(use.path) : use.path
  if (!statOf(path) || externals.hasFile(path)) return
  const holdsCode = [file, entry, ...folders].some((inner) => isWithin(inner, path))
  if (!holdsCode && !isPartial && use.written !== undefined) {
    const findings = use.isGuess ? doubts : faults
    findings.add(missingFile(file, use, contents))
  } else if (!use.isHarmless && (holdsCode || use.isOpen) && !externals.hasFile(path === file ? dirname(file) : path))
    doubts.add(unclearPath(file))
}

/** How many statements of a module import only names from `specifier`. Other imports are not followed. */
function namedImportsOf(specifier: string, {body}: Program): number {
  return body.filter(
    (statement) =>
      statement.type === 'ImportDeclaration' &&
      statement.source.value === specifier &&
      statement.specifiers.every(({type}) => type !== 'ImportNamespaceSpecifier'),
  ).length
}

function checkPlaces(contents: Contents, findings: Findings): void {
  const {inputs, files, externals} = contents
  const trees = new Map<string, Program>()
  for (const [file, {tree}] of files) if (tree) trees.set(file, tree)
  const importsOf = (file: string, specifier: string): {file: string}[] =>
    inputs.get(file)!.imports.filter((one) => one.specifier === specifier)
  const places = findPlaces(trees, (specifier, importer) => importsOf(importer, specifier)[0]?.file)
  for (const [file, {uses}] of places) for (const use of uses) checkUse(file, use, contents, findings)

  // A place that is re-exported, required, or taken with `import * as` is lost from sight.
  for (const [importer, {imports}] of inputs) {
    for (const {file, specifier} of imports) {
      const exported = [...(places.get(file)?.exported.values() ?? [])]
      if (exported.every(({path}) => externals.hasFile(path))) continue
      const tree = contents.treeOf(importer)
      const followed = tree ? namedImportsOf(specifier, tree) : 0
      if (followed < importsOf(importer, specifier).length) findings.doubts.add(unclearPath(file))
    }
  }
}

function checkComputedImports({files}: Contents, {doubts}: Findings): void {
  for (const [file, {hasUnknownImport}] of files) {
    const name = packageOf(file)
    const subject = name === undefined ? file : `The package ${quote(name)}`
    if (hasUnknownImport)
      doubts.add(`${subject} imports a computed name. What that names is not in the bundle, and is not compiled.`)
  }
}

/** A module that `NODE_OPTIONS` preloads, as for tracing, is no longer the one that the app imports. */
function checkPreloads({files}: Contents, {doubts}: Findings): void {
  for (const word of process.env.NODE_OPTIONS?.split(/[\s=]+/) ?? []) {
    if (files.has(resolve(word)))
      doubts.add(`NODE_OPTIONS preloads ${word}, and the bundle has a copy of its own. Pass --external ${word}.`)
  }
}

/** Node refuses a name that one of its modules does not export. In a bundle it would be undefined. */
function checkBuiltInNames(file: string, {body}: Program, {doubts}: Findings): void {
  for (const statement of body) {
    if (statement.type !== 'ImportDeclaration' || !Module.isBuiltin(textOf(statement.source)!)) continue
    const specifier = textOf(statement.source)!
    for (const one of statement.specifiers) {
      const name = one.type === 'ImportSpecifier' ? nameOf(one.imported)! : 'default'
      if (name !== 'default' && !(name in process.getBuiltinModule(specifier)!))
        doubts.add(`${file} imports ${quote(name)}, which ${quote(specifier)} does not export.`)
    }
  }
}

/** Look for `require.resolve('name')` and `import.meta.resolve('name')`. */
function checkResolving(file: string, tree: Program, {entry, externals}: Contents, {faults, doubts}: Findings): void {
  visit(tree, (node, above) => {
    if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return
    const {object} = node.callee
    if (keyOf(node.callee) !== 'resolve' || (pathOf(object) !== 'import.meta' && !isRequire(object, above))) return
    const wanted = textOf(node.arguments[0])
    if (wanted === undefined || Module.isBuiltin(wanted)) return
    const path = isPath(wanted) ? resolve(dirname(file), wanted) : undefined
    if (path ? externals.hasFile(path) : externals.hasPackage(wanted)) return
    if (packageOf(file)) return void (path && doubts.add(unclearPath(file)))
    const advice = path ? shipFile(path, entry) : shipPackage(packageNameOf(wanted))
    const findings = ['import.meta', 'require'].includes(pathOf(object)!) ? faults : doubts
    findings.add(`${file} asks where ${quote(wanted)} is, but it has no path in a bundle. ${advice}`)
  })
}

/** What the bundle would lack, or may lack. */
export function findLeftBehind(contents: Contents): Findings {
  const findings: Findings = {faults: new Set(), doubts: new Set()}
  checkAddons(contents, findings)
  // oclif and its packages look for their own files and for plugins, and do without.
  const oclif = [...contents.files.keys()].filter((file) => packageOf(file) === '@oclif/core')
  const ofOclif = new Set(reachedFrom(oclif, contents.inputs))
  const others = {...contents, files: new Map([...contents.files].filter(([file]) => !ofOclif.has(file)))}
  checkPlaces(others, findings)
  checkComputedImports(others, findings)
  checkPreloads(others, findings)
  for (const [file, {tree}] of others.files) {
    if (!packageOf(file)) checkBuiltInNames(file, tree!, findings)
    if (tree) checkResolving(file, tree, others, findings)
  }
  return findings
}
