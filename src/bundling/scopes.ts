// Which declaration a name in a syntax tree refers to.

import type {VariableDeclarator} from 'acorn'

import {declaredBy, isFunction, keyOf, nameOf, namesIn, type AnyNode} from '../loader/syntax.js'
import * as libraries from '../system/libraries.js'

type Scope = ReadonlyMap<string, AnyNode>

const scopes = new WeakMap<AnyNode, Scope>()

function statementsOf(node: AnyNode): readonly AnyNode[] {
  if (node.type === 'Program' || node.type === 'BlockStatement' || node.type === 'StaticBlock') return node.body
  if (node.type === 'SwitchStatement') return node.cases.flatMap(({consequent}) => consequent)
  if (node.type === 'ForStatement') return node.init ? [node.init] : []
  return node.type === 'ForInStatement' || node.type === 'ForOfStatement' ? [node.left] : []
}

/** The `var` declarators in a body, outside its functions. */
function hoistedIn(body: AnyNode): VariableDeclarator[] {
  const found: VariableDeclarator[] = []
  libraries.acornWalk().recursive(body, undefined, {
    Expression() {},
    Function() {},
    VariableDeclaration: ({kind, declarations}) => void (kind === 'var' && found.push(...declarations)),
  })
  return found
}

function scopeOf(node: AnyNode): Scope {
  const scope = new Map<string, AnyNode>()
  const body = isFunction(node) ? node.body : node.type === 'Program' ? node : undefined
  for (const declarator of body ? hoistedIn(body) : [])
    for (const name of namesIn(declarator.id)) scope.set(name, declarator)
  const params = isFunction(node) ? node.params : node.type === 'CatchClause' ? [node.param ?? null] : []
  for (const name of params.flatMap(namesIn)) scope.set(name, node)
  for (const written of statementsOf(node)) {
    const isExport = written.type === 'ExportNamedDeclaration' || written.type === 'ExportDefaultDeclaration'
    const statement = isExport ? written.declaration : written
    if (statement?.type === 'VariableDeclaration') {
      for (const declarator of statement.declarations)
        for (const name of namesIn(declarator.id)) scope.set(name, declarator)
    } else for (const name of declaredBy(statement)) scope.set(name, statement!)
  }
  return scope
}

/**
 * The node that declares `name` for code below the nodes `above`: a variable's declarator, a function or class, an
 * import statement, or the function whose parameter it is.
 */
export function declarationOf(name: string, above: readonly AnyNode[]): AnyNode | undefined {
  for (const node of above.toReversed()) {
    if (!scopes.has(node)) scopes.set(node, scopeOf(node))
    const declaration = scopes.get(node)!.get(name)
    if (declaration) return declaration
  }
  return undefined
}

/** The export that an import statement binds to `local`. Undefined for a namespace. */
export function importedAs(local: string, statement: AnyNode): string | undefined {
  if (statement.type !== 'ImportDeclaration') return undefined
  const specifier = statement.specifiers.find((one) => one.local.name === local)
  if (specifier?.type === 'ImportDefaultSpecifier') return 'default'
  return specifier?.type === 'ImportSpecifier' ? nameOf(specifier.imported) : undefined
}

/** The name of the function that a node calls: `join` for `path.join()`, and also if it was imported as `j`. */
export function calledName(node: AnyNode | null | undefined, above: readonly AnyNode[]): string | undefined {
  if (node?.type !== 'CallExpression' && node?.type !== 'NewExpression') return undefined
  const callee = node.callee.type === 'SequenceExpression' ? node.callee.expressions.at(-1)! : node.callee
  if (callee.type !== 'Identifier') return keyOf(callee)
  const declaration = declarationOf(callee.name, above)
  return (declaration && importedAs(callee.name, declaration)) ?? callee.name
}

/** Whether a module exports its top-level variable `name`. */
export function isExported(name: string | undefined, tree: AnyNode | undefined): boolean {
  return (tree?.type === 'Program' ? tree.body : []).some(
    (statement) =>
      statement.type === 'ExportNamedDeclaration' &&
      [...declaredBy(statement.declaration), ...statement.specifiers.map(({local}) => nameOf(local))].includes(name),
  )
}
