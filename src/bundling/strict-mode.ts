// CommonJS without `'use strict'` runs in sloppy mode. A bundle has such files first, and all the others inside one
// strict function after them. An `.mjs` file is strict throughout.

import {hasNode, isFunction, nameOf, namesIn, pathOf, visit, type AnyNode, type Program} from '../loader/syntax.js'
import {declarationOf} from './scopes.js'

/** The code of the module that marks where strict mode begins. It leaves room for what takes its place. */
export const STRICT_MARK = 'SAYER_STRICT_MODE_BEGINS'

/** The statement in which esbuild has wrapped the mark, and where the mark is in the code. */
export interface Mark {
  readonly statement: {readonly start: number; readonly end: number}
  readonly at: number
}

const LOCKS = ['Object.freeze', 'Object.seal', 'Object.preventExtensions']

/** `code` with all that follows the mark in a strict function, which may await. No line or column moves. */
export function inStrictFunction(code: string, {statement, at}: Mark): string {
  const blank = (start: number, end: number): string => code.slice(start, end).replace(/./g, ' ')
  const opening = '(async()=>{"use strict";'
  const replaced = blank(statement.start, at) + opening + blank(at + opening.length, statement.end)
  return `${code.slice(0, statement.start)}${replaced}${code.slice(statement.end)}})();`
}

/** Whether a file says `'use strict'` at its top. */
export function saysStrict({body}: Program): boolean {
  return body.some((statement) => 'directive' in statement && statement.directive === 'use strict')
}

/** The variables that a file assigns to and never declares. Strict mode allows that only for a global that exists. */
export function implicitGlobals(tree: Program): string[] {
  const assigned = new Set<string>()
  visit(tree, (node, above) => {
    const isLoop = node.type === 'ForInStatement' || node.type === 'ForOfStatement'
    if (node.type !== 'AssignmentExpression' && !isLoop) return
    const names = node.left.type === 'VariableDeclaration' ? [] : namesIn(node.left)
    for (const name of names) if (!declarationOf(name, above)) assigned.add(name)
  })
  return [...assigned].filter((name) => !['exports', 'module', 'require', 'arguments'].includes(name))
}

/** Whether a function takes `this` for more than a test of how it was called. */
function usesThis(node: AnyNode | null | undefined): boolean {
  if (!isFunction(node) || node.type === 'ArrowFunctionExpression' || node.body.type !== 'BlockStatement') return false
  const ownsThis = (one: AnyNode): boolean => one.type === 'ClassBody' || /^Function/.test(one.type)
  const isOwnThis = (one: AnyNode, above: readonly AnyNode[]): boolean =>
    one.type === 'ThisExpression' && !above.some(ownsThis)
  const isTest = (one: AnyNode): boolean =>
    one.type === 'BinaryExpression' && one.operator === 'instanceof' && one.left.type === 'ThisExpression'
  return hasNode(node.body, isOwnThis) && !hasNode(node.body, isTest)
}

/** Whether a node is a variable that holds a frozen object. Only sloppy mode lets an assignment to it pass. */
function isLocked(node: AnyNode, above: readonly AnyNode[]): boolean {
  const declaration = node.type === 'Identifier' ? declarationOf(node.name, above) : undefined
  const value = declaration?.type === 'VariableDeclarator' ? declaration.init : undefined
  return value?.type === 'CallExpression' && LOCKS.includes(pathOf(value.callee)!)
}

/** Whether a file shows a sign that it would behave differently in strict mode, its implicit globals apart. */
export function needsSloppyMode(tree: Program): boolean {
  return hasNode(tree, (node, above) => {
    if (node.type === 'MemberExpression') return ['arguments.callee', 'arguments.caller'].includes(pathOf(node)!)
    if (node.type === 'AssignmentExpression' && node.left.type === 'MemberExpression')
      return isLocked(node.left.object, above)
    if (node.type !== 'CallExpression') return false
    if (nameOf(node.callee) === 'eval') return true
    // A function that is called without an object gets the global one as `this`. With arguments, that is mostly a fallback.
    if (node.arguments.length > 0) return false
    const name = node.callee.type === 'Identifier' ? nameOf(node.callee) : undefined
    const declaration = name === undefined ? undefined : declarationOf(name, above)
    if (declaration?.type === 'VariableDeclarator') return usesThis(declaration.init)
    const isDeclared = declaration?.type === 'FunctionDeclaration' && nameOf(declaration.id) === name
    return usesThis(isDeclared ? declaration : node.callee)
  })
}
