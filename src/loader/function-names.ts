// esbuild gives some functions and classes another name, which shows in their `name`. Its `keepNames` fixes that with
// calls of a helper, which fail where a function is sent as text, as to a browser. So it is used only where it is needed.

import {declaredBy, isFunction, nameOf, visit, type AnyNode, type Program} from './syntax.js'

const isClass = (node: AnyNode | null | undefined): boolean => node?.type.startsWith('Class') === true

/** The name that a function or class gets from this node. */
function nameGivenBy(node: AnyNode): string | undefined {
  if (node.type === 'VariableDeclarator')
    return isFunction(node.init) || isClass(node.init) ? nameOf(node.id) : undefined
  return 'id' in node ? nameOf(node.id) : undefined
}

/** Whether esbuild has renamed one: `a` becomes `a2` if it shadows another, and `_A` if that class refers to itself. */
export function hasRenamed(tree: Program, changedNames: readonly string[]): boolean {
  const originals = new Set(changedNames)
  const variables = new Set<string>()
  const given: string[] = []
  visit(tree, (node) => {
    for (const name of declaredBy(node)) variables.add(name)
    const name = nameGivenBy(node)
    if (name !== undefined) given.push(name)
  })
  const isNumbered = (name: string): boolean =>
    /\d$/.test(name) && (originals.has(name.slice(0, -1)) || isNumbered(name.slice(0, -1)))
  return given.some((name) => isNumbered(name) || (name.startsWith('_') && variables.has(name.slice(1))))
}

/** What a module's `export default` is, if that is a function or a class without a name. */
export function namelessDefault({body}: Program): 'function' | 'class' | undefined {
  const value = body.find((statement) => statement.type === 'ExportDefaultDeclaration')?.declaration
  if (!value || ('id' in value && value.id)) return undefined
  return isFunction(value) ? 'function' : isClass(value) ? 'class' : undefined
}
