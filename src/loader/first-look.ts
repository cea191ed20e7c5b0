// A folder of commands may hold old scripts, which do their work as they load. Listing must never run one.

import {Module} from './native.js'
import type {Outline} from './outline.js'
import {hasNode, isFunction, keyOf, nameOf, pathOf, textOf, visit, type AnyNode, type Program} from './syntax.js'

/** What a file's syntax shows of it. */
export interface Look {
  /** Its default export may be a command. */
  readonly hasDefault: boolean
  /** It has exports and makes a group or an oclif command, which may be exported under any name. */
  readonly hasNamed: boolean
  /** It imports Sayer or oclif, and so may be meant as a command. */
  readonly usesFramework: boolean
}

const GROUP_MAKERS = ['group', 'Sayer', 'SayerGroup']
const OCLIF_STATICS = ['flags', 'args', 'description', 'summary']

const lastName = (node: AnyNode | null | undefined): string | undefined => pathOf(node)?.split('.').at(-1)

/** A file's syntax tree, in which `scope` holds what CommonJS provides. */
class Syntax {
  constructor(
    readonly tree: Program,
    readonly scope: string,
  ) {}

  /** The specifiers of its `require()` and `import()` calls. */
  get called(): string[] {
    const specifiers: (string | undefined)[] = []
    visit(this.tree, (node) => {
      if (node.type === 'ImportExpression') specifiers.push(textOf(node.source))
      if (node.type === 'CallExpression' && lastName(node.callee) === 'require')
        specifiers.push(textOf(node.arguments[0]))
    })
    return specifiers.filter((specifier) => specifier !== undefined)
  }

  /** Whether `node` is the object `exports`. In a UMD file that is a parameter. */
  readonly isExports = (node: AnyNode | undefined): boolean =>
    [`${this.scope}.module.exports`, 'module.exports', 'exports'].includes(pathOf(node) ?? '')

  /** Whether `node` sets the default export of CommonJS, or all of `module.exports`, to what may be a command. */
  readonly exportsCommand = (node: AnyNode): boolean => {
    if (node.type === 'AssignmentExpression') {
      const {left, right} = node
      if (left.type !== 'MemberExpression') return false
      return this.isExports(left)
        ? this.#mayHoldCommand(right)
        : this.isExports(left.object) && keyOf(left) === 'default'
    }
    if (node.type !== 'CallExpression' || !this.isExports(node.arguments[0])) return false
    // As in `Object.assign` and `Object.defineProperty`, and in the helpers of compilers.
    const [, second, ...others] = node.arguments
    if (pathOf(node.callee) === 'Object.assign') return [second, ...others].some(this.#mayHoldCommand)
    return textOf(second) === 'default' || (second?.type === 'ObjectExpression' && this.#mayHoldCommand(second))
  }

  /** An object is a command only under its key `default`, and a function or a constant never is. */
  readonly #mayHoldCommand = (node: AnyNode | undefined): boolean => {
    if (node === undefined || isFunction(node)) return false
    if (node.type === 'ObjectExpression') return node.properties.some((property) => keyOf(property) === 'default')
    return !['ArrayExpression', 'Literal', 'TemplateLiteral'].includes(node.type)
  }

  get makesGroup(): boolean {
    return hasNode(this.tree, (node) => {
      const maker = 'callee' in node ? node.callee : 'superClass' in node ? node.superClass : undefined
      return GROUP_MAKERS.includes(lastName(maker) ?? '')
    })
  }

  get makesOclifCommand(): boolean {
    if (hasNode(this.tree, (node) => 'superClass' in node && lastName(node.superClass)?.endsWith('Command')))
      return true
    // A static member may have been compiled to an assignment, or to a call of a helper.
    const namesStatic = (node: AnyNode): boolean =>
      OCLIF_STATICS.includes((node.type === 'CallExpression' ? textOf(node.arguments[1]) : keyOf(node)) ?? '') &&
      node.type !== 'Property'
    return hasNode(this.tree, (node) => 'superClass' in node && node.superClass) && hasNode(this.tree, namesStatic)
  }

  /** Whether it imports a maker of groups, under any name. */
  get importsGroupMaker(): boolean {
    const specifiers = this.tree.body.flatMap((one) => (one.type === 'ImportDeclaration' ? one.specifiers : []))
    return specifiers.some((one) => one.type === 'ImportSpecifier' && GROUP_MAKERS.includes(nameOf(one.imported)!))
  }
}

/** Find out what a file may be, without evaluating it. `tree` is that of the file compiled as an ES module. */
export function firstLook(tree: Program, {imports, exports}: Outline, isWrittenAsModule: boolean, scope: string): Look {
  const syntax = new Syntax(tree, scope)
  const specifiers = [...imports.map(({specifier}) => specifier), ...syntax.called]
  const usesFramework = specifiers.some((specifier) => specifier === 'sayer' || specifier.startsWith('@oclif/'))
  // A command is made with a framework, which is not among Node's own modules.
  const mayUseOne = specifiers.some((specifier) => !Module.isBuiltin(specifier))
  const hasExports = isWrittenAsModule ? exports.length > 0 : hasNode(tree, syntax.isExports)
  const makesGroup = (): boolean => usesFramework && (syntax.importsGroupMaker || syntax.makesGroup)
  return {
    hasDefault: isWrittenAsModule ? exports.includes('default') : mayUseOne && hasNode(tree, syntax.exportsCommand),
    hasNamed: mayUseOne && hasExports && (makesGroup() || syntax.makesOclifCommand),
    usesFramework,
  }
}
