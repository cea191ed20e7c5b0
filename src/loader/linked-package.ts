// A package that is linked into `node_modules` is left to Node if it is built. One that was written for a bundler or
// for TypeScript needs the loader, so each of its files is checked for what Node would refuse.

import {readFileSync} from 'node:fs'

import * as libraries from '../system/libraries.js'
import type {DependOn} from '../system/remember.js'
import {entryPointOf, isInstalled, needsCompiling, SCRIPT} from './file-names.js'
import {Module, requireBeside} from './native.js'
import {hasModuleSyntax, outlineOf} from './outline.js'
import {isModuleFile, locate, survey} from './survey.js'
import {declaredBy, isFunction, namesIn, parse, pathOf, textOf, visit, type Program} from './syntax.js'

const COMMONJS_VARIABLES = ['require', 'module', 'exports', '__dirname', '__filename']

/** Whether an ES module uses a variable that only CommonJS has, other than to test for it. */
function usesCommonJs(tree: Program): boolean {
  const used = new Set<string>()
  const declared = new Set<string>()
  visit(tree, (node, above) => {
    const parent = above.at(-1)
    const isTest = parent?.type === 'UnaryExpression' && parent.operator === 'typeof'
    if (node.type === 'Identifier' && !isTest) used.add(node.name)
    for (const name of isFunction(node) ? node.params.flatMap(namesIn) : declaredBy(node)) declared.add(name)
  })
  return COMMONJS_VARIABLES.some((name) => used.has(name) && !declared.has(name))
}

function locateRequired(specifier: string, importer: string): string | null | undefined {
  if (entryPointOf(specifier)) return undefined
  try {
    const file = Module.isBuiltin(specifier) ? null : requireBeside(importer).resolve(specifier)
    return file && needsCompiling(file) ? undefined : file
  } catch {
    return undefined
  }
}

/** The names that Node detects among the exports of a CommonJS file. */
function detectedExports(file: string, seen = new Set<string>()): string[] {
  if (seen.has(file) || !SCRIPT.test(file)) return []
  seen.add(file)
  const {exports, reexports} = libraries.commonJsLexer().parse(readFileSync(file, 'utf8'))
  const others = reexports.flatMap((specifier) => locateRequired(specifier, file) ?? [])
  return [...exports, ...others.flatMap((other) => detectedExports(other, seen))]
}

/** The files that `file` leads to by Node's own rules, or undefined if it needs more than those. */
function importsOf(file: string, dependOn: DependOn): string[] | undefined {
  const code = readFileSync(file, 'utf8')
  const tree = parse(code)
  const isModule = isModuleFile(file, dependOn)
  if (isModule ? usesCommonJs(tree) : hasModuleSyntax(tree)) return undefined

  const found: (string | null | undefined)[] = []
  function follow(specifier: string, names: readonly string[], hasAttributes: boolean): void {
    const target = entryPointOf(specifier) ? undefined : locate(specifier, file)
    const isCommonJs =
      target && names.length > 0 && !isModuleFile(target, dependOn) && !survey(target, dependOn).exports
    const detected = isCommonJs ? detectedExports(target) : names
    const isRefused = (target?.endsWith('.json') && !hasAttributes) || names.some((name) => !detected.includes(name))
    found.push(isRefused ? undefined : target)
  }
  for (const {specifier, needed, passedOn, range} of outlineOf(code, tree).imports) {
    const names = [...needed, ...passedOn].filter((name) => name !== 'default')
    follow(specifier, names, range[2] > range[1])
  }
  visit(tree, (node) => {
    const imported = node.type === 'ImportExpression' ? textOf(node.source) : undefined
    if (imported !== undefined) follow(imported, [], 'options' in node && node.options !== null)
    const required = node.type === 'CallExpression' && pathOf(node.callee) === 'require' && textOf(node.arguments[0])
    if (required && !isModule) found.push(locateRequired(required, file))
  })
  return found.includes(undefined) ? undefined : found.filter((target) => typeof target === 'string')
}

/** Whether Node can load `entry`, and all that it imports outside `node_modules`, without our help. */
export function isBuilt(entry: string, dependOn: DependOn): boolean {
  const files = new Set([entry])
  try {
    for (const file of files) {
      dependOn(file)
      const imported = importsOf(file, dependOn)
      if (!imported) return false
      for (const other of imported) if (!isInstalled(other) && SCRIPT.test(other)) files.add(other)
    }
    return true
  } catch {
    // The loader reads more encodings than Node, and reports a syntax error with its place.
    return false
  }
}
