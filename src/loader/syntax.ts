// Facts about JavaScript come from its syntax tree, and it is edited by position. A string or a comment is never code.

import type {AnyNode, Options, Parser, Pattern, Program} from 'acorn'

import * as libraries from '../system/libraries.js'

export type {AnyNode, Program}

let parser: typeof Parser | undefined

/** The tree of an ES module, or else of a CommonJS module. A fault is a `SyntaxError`. */
export function parse(code: string): Program {
  parser ??= libraries.acorn().Parser.extend(libraries.acornImportPhases()())
  const options: Options = {ecmaVersion: 'latest', allowImportExportEverywhere: false}
  try {
    return parser.parse(code, {...options, sourceType: 'module'})
  } catch (error) {
    try {
      return parser.parse(code, {...options, sourceType: 'commonjs'})
    } catch {
      throw error
    }
  }
}

/** Call `onNode` for each node of a tree, children first, with the nodes from the root down to its parent. */
export function visit(tree: AnyNode, onNode: (node: AnyNode, above: readonly AnyNode[]) => void): void {
  libraries.acornWalk().fullAncestor(tree, (node, _state, lineage) => {
    lineage.pop()
    onNode(node, lineage)
    lineage.push(node)
  })
}

/** Whether any node of a tree passes `test`. */
export function hasNode(tree: AnyNode, test: (node: AnyNode, above: readonly AnyNode[]) => unknown): boolean {
  let isFound = false
  visit(tree, (node, above) => void (isFound ||= Boolean(test(node, above))))
  return isFound
}

/** The value of a string literal, or of a template without substitutions. */
export function textOf(node: AnyNode | null | undefined): string | undefined {
  if (node?.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined
  if (node?.type !== 'TemplateLiteral' || node.expressions.length > 0) return undefined
  return node.quasis[0]!.value.cooked ?? undefined
}

/** The name that an identifier or a string spells. */
export function nameOf(node: AnyNode | null | undefined): string | undefined {
  return node?.type === 'Identifier' ? node.name : textOf(node)
}

/** The name of a property or a member, unless it is computed from more than a string. */
export function keyOf(node: AnyNode): string | undefined {
  if (!('computed' in node)) return undefined
  const key = node.type === 'MemberExpression' ? node.property : node.key
  return node.computed ? textOf(key) : nameOf(key)
}

/** A name with its members, such as `module.exports`, however it is spelt. `(0, a.b)` counts as `a.b`. */
export function pathOf(node: AnyNode | null | undefined): string | undefined {
  if (node?.type === 'Identifier') return node.name
  if (node?.type === 'MetaProperty') return `${node.meta.name}.${node.property.name}`
  if (node?.type === 'SequenceExpression') return pathOf(node.expressions.at(-1))
  if (node?.type === 'ChainExpression') return pathOf(node.expression)
  if (node?.type !== 'MemberExpression') return undefined
  const [object, key] = [pathOf(node.object), keyOf(node)]
  return object === undefined || key === undefined ? undefined : `${object}.${key}`
}

/** The variables that a declaration or an assignment to `pattern` sets. */
export function namesIn(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name]
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn)
    case 'ObjectPattern':
      return pattern.properties.flatMap((one) => namesIn(one.type === 'RestElement' ? one : one.value))
    case 'AssignmentPattern':
      return namesIn(pattern.left)
    case 'RestElement':
      return namesIn(pattern.argument)
    default:
      return []
  }
}

/** The variables that a node declares. */
export function declaredBy(node: AnyNode | null | undefined): string[] {
  if (node?.type === 'VariableDeclaration') return node.declarations.flatMap(({id}) => namesIn(id))
  if (node?.type === 'ImportDeclaration') return node.specifiers.map(({local}) => local.name)
  if (node?.type === 'FunctionDeclaration' || node?.type === 'ClassDeclaration') return namesIn(node.id)
  return []
}

/** Whether a node is a function of any form. */
export function isFunction(node: AnyNode | null | undefined): node is Extract<AnyNode, {params: unknown}> {
  return node != null && 'params' in node
}

/** Whether code has `await` outside any function. */
export function awaitsAtTop(tree: Program): boolean {
  const awaits = (node: AnyNode): boolean =>
    node.type === 'AwaitExpression' ||
    (node.type === 'ForOfStatement' && node.await) ||
    (node.type === 'VariableDeclaration' && node.kind === 'await using')
  return hasNode(tree, (node, above) => awaits(node) && !above.some(isFunction))
}

/** Text to put in the place of a range of code. */
export interface Edit {
  readonly start: number
  readonly end: number
  readonly text: string
}

/** `code` with `edits`, which must not overlap. */
export function edited(code: string, edits: readonly Edit[]): string {
  let result = ''
  let copied = 0
  for (const {start, end, text} of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += code.slice(copied, start) + text
    copied = end
  }
  return result + code.slice(copied)
}
