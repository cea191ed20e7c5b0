// What a module imports and exports.

import type {ExportAllDeclaration, ExportNamedDeclaration, ImportDeclaration} from 'acorn'

import {declaredBy, hasNode, isFunction, nameOf, namesIn, visit, type AnyNode, type Program} from './syntax.js'

/** One `import` or `export … from` statement. */
export interface Import {
  readonly specifier: string
  /** Where the quoted specifier starts, where it ends, and where the attributes after it end. */
  readonly range: readonly [start: number, specifierEnd: number, end: number]
  /** The names that the code uses, and that must be there. */
  readonly needed: readonly string[]
  /** The names that it re-exports, which may be types. */
  readonly passedOn: readonly string[]
  /** Each name under which it re-exports one, and that one. */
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
}

type Statement = ImportDeclaration | ExportNamedDeclaration | ExportAllDeclaration
type Pair = readonly [own: string, original: string]

/** Each name under which a module exports one of its variables, and that variable. */
function exportedVariables({body}: Program): Pair[] {
  return body.flatMap((statement): Pair[] => {
    if (statement.type !== 'ExportNamedDeclaration' || statement.source) return []
    const listed = statement.specifiers.map(({exported, local}): Pair => [nameOf(exported)!, nameOf(local)!])
    return [...listed, ...declaredBy(statement.declaration).map((name): Pair => [name, name])]
  })
}

/** The variable that is used only for an `export default`, which takes a type as well as a value. */
function exportedAsDefault(tree: Program): Pair[] {
  const value = tree.body.find((statement) => statement.type === 'ExportDefaultDeclaration')?.declaration
  if (value?.type !== 'Identifier') return []
  const isUsed = hasNode(tree, (node) => node !== value && node.type === 'Identifier' && node.name === value.name)
  return isUsed ? [] : [['default', value.name]]
}

function toImport(code: string, statement: Statement, exported: readonly Pair[]): Import {
  const names: string[] = []
  const passedOnAs: Pair[] = []
  let namespace = statement.type === 'ExportAllDeclaration' ? statement.exported : undefined
  for (const specifier of 'specifiers' in statement ? statement.specifiers : []) {
    if (specifier.type === 'ImportNamespaceSpecifier') {
      namespace = specifier.local
    } else if (specifier.type === 'ExportSpecifier') {
      names.push(nameOf(specifier.local)!)
      passedOnAs.push([nameOf(specifier.exported)!, nameOf(specifier.local)!])
    } else {
      const name = specifier.type === 'ImportSpecifier' ? nameOf(specifier.imported)! : 'default'
      names.push(name)
      for (const [own, variable] of exported) if (variable === specifier.local.name) passedOnAs.push([own, name])
    }
  }

  const source = statement.source!
  const isPassedOn = (name: string): boolean => passedOnAs.some(([, original]) => original === name)
  return {
    specifier: nameOf(source)!,
    range: [source.start, source.end, statement.end - (code[statement.end - 1] === ';' ? 1 : 0)],
    needed: names.filter((name) => !isPassedOn(name)),
    passedOn: names.filter(isPassedOn),
    passedOnAs,
    isStar: statement.type === 'ExportAllDeclaration' && !statement.exported,
    namespace: namespace
      ? {start: code.lastIndexOf('*', namespace.start), name: code.slice(namespace.start, namespace.end)}
      : undefined,
  }
}

function exportsOf(statement: AnyNode): string[] {
  if (statement.type === 'ExportDefaultDeclaration') return ['default']
  if (statement.type === 'ExportAllDeclaration') return statement.exported ? [nameOf(statement.exported)!] : []
  if (statement.type !== 'ExportNamedDeclaration') return []
  return [...statement.specifiers.map(({exported}) => nameOf(exported)!), ...declaredBy(statement.declaration)]
}

/** The outline of `code`, whose syntax tree is `tree`. */
export function outlineOf(code: string, tree: Program): Outline {
  const exported = [...exportedVariables(tree), ...exportedAsDefault(tree)]
  const statements = tree.body.filter(
    (statement): statement is Statement => 'source' in statement && !!statement.source,
  )
  return {
    imports: statements.map((statement) => toImport(code, statement, exported)),
    exports: tree.body.flatMap(exportsOf),
  }
}

/** Whether code has an `import` or `export` statement, or uses `import.meta`. */
export function hasModuleSyntax(tree: Program): boolean {
  const isStatement = ({type}: AnyNode): boolean => type === 'ImportDeclaration' || type.startsWith('Export')
  return (
    tree.body.some(isStatement) || hasNode(tree, (node) => node.type === 'MetaProperty' && node.meta.name === 'import')
  )
}

function assignedBy(node: AnyNode): string[] {
  if (node.type === 'AssignmentExpression') return namesIn(node.left)
  if (node.type === 'UpdateExpression' && node.argument.type === 'Identifier') return [node.argument.name]
  const isLoop = node.type === 'ForInStatement' || node.type === 'ForOfStatement'
  return isLoop && node.left.type !== 'VariableDeclaration' ? namesIn(node.left) : []
}

/** Whether a module exports a variable that may change after it has been evaluated. */
export function exportsVariable(tree: Program): boolean {
  const variables = new Set(exportedVariables(tree).map(([, variable]) => variable))
  const runsLater = (node: AnyNode): boolean => isFunction(node) || node.type === 'PropertyDefinition'
  let isAssigned = false
  visit(tree, (node, above) => {
    isAssigned ||= assignedBy(node).some((name) => variables.has(name)) && above.some(runsLater)
  })
  return isAssigned
}
