// Turns JavaScript into the body of a function that the loader can link. sucrase's own transform to CommonJS gets
// several kinds of export silently wrong, so it only strips the types.

import {parse, type AnyNode, type Identifier, type Literal, type Program} from 'acorn'
import {analyze} from 'eslint-scope'

import type {Compiled} from './compiled.js'

type Edit = readonly [start: number, end: number, text: string]

function walk(node: AnyNode, visit: (node: AnyNode, inFunction: boolean) => void, inFunction = false): void {
  visit(node, inFunction)
  const inner = inFunction || node.type.includes('Function')
  for (const value of Object.values(node)) {
    if (typeof value !== 'object') continue
    for (const child of Array.isArray(value) ? (value as unknown[]) : [value]) {
      if (typeof (child as AnyNode | null)?.type === 'string') walk(child as AnyNode, visit, inner)
    }
  }
}

function applyEdits(source: string, edits: Edit[]): string {
  let result = ''
  let copied = 0
  for (const [start, end, text] of edits.sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    // An edit within a statement that is gone has nothing to change.
    if (start < copied) continue
    result += source.slice(copied, start) + text + source.slice(start, end).replace(/[^\r\n]+/g, '')
    copied = end
  }
  return result + source.slice(copied)
}

const nameOf = (node: Identifier | Literal): string => (node.type === 'Identifier' ? node.name : String(node.value))

/** The offsets at which a name needs more than replacing. */
type Places = Readonly<Record<'shorthands' | 'callees' | 'statements', Set<number>>>

/** What stands for the imported `name` at `offset`. */
function inPlace(name: string, binding: string, offset: number, {shorthands, callees, statements}: Places): string {
  if (shorthands.has(offset)) return `${name}: ${binding}`
  // A call must get no `this`, and a statement that started with a bracket would continue the line before.
  return callees.has(offset) ? `${statements.has(offset) ? '0, ' : ''}(0, ${binding})` : binding
}

/** Rewrites the imports and exports of one ES module. */
class ModuleRewriter {
  readonly imports: string[] = []
  readonly uses: string[][] = []
  readonly stars: number[] = []
  /** The expression for each imported name. */
  readonly #bindings = new Map<string, string>()
  /** The variable or expression behind each exported name. */
  readonly #exports = new Map<string, string>()

  constructor(
    readonly source: string,
    readonly edits: Edit[],
  ) {}

  /** Add the edits. Gives the code that defines the exports, which runs before any import is loaded. */
  rewrite(program: Program, places: Places): string {
    const scope = analyze(program as never, {ecmaVersion: 2022, sourceType: 'module', optimistic: true}).globalScope!
      .childScopes[0]!
    // A name that is passed on may be a type, which does not exist at run time.
    const passedOn = new Set(
      program.body.flatMap((node) =>
        node.type === 'ExportNamedDeclaration' ? node.specifiers.map(({local}) => nameOf(local)) : [],
      ),
    )
    for (const node of program.body) {
      const declared = node.type === 'ExportNamedDeclaration' && node.declaration
      if (!declared) this.#statement(node, passedOn)
      else {
        this.edits.push([node.start, declared.start, ';'])
        const isWithin = ({range}: {range?: number[]}): boolean =>
          range![0]! >= declared.start && range![1]! <= declared.end
        for (const {name, identifiers} of scope.variables) if (identifiers.some(isWithin)) this.#exports.set(name, name)
      }
    }
    // Each use reads the other module anew, which is what makes an import live.
    for (const [name, binding] of this.#bindings) {
      for (const {identifier} of scope.set.get(name)!.references) {
        const [start, end] = identifier.range!
        this.edits.push([start, end, inPlace(name, binding, start, places)])
      }
    }
    const getters = [...this.#exports].map(
      ([name, local]) => `[${JSON.stringify(name)}]: () => ${this.#bindings.get(local) ?? local}`,
    )
    return `'use strict'; __define({${getters.join(', ')}}); yield;`
  }

  #statement(node: Program['body'][number], passedOn: ReadonlySet<string>): void {
    if (node.type === 'ExportDefaultDeclaration') return this.#defaultExport(node)
    if (node.type === 'ImportDeclaration') {
      const from = this.#import(node.source)
      for (const item of node.specifiers) {
        const name = item.type === 'ImportSpecifier' ? nameOf(item.imported) : 'default'
        if (item.type !== 'ImportNamespaceSpecifier' && !passedOn.has(item.local.name)) this.uses.at(-1)!.push(name)
        this.#bindings.set(item.local.name, item.type === 'ImportNamespaceSpecifier' ? from() : from(name))
      }
    } else if (node.type === 'ExportNamedDeclaration') {
      const from = node.source ? this.#import(node.source) : (name: string) => name
      for (const {local, exported} of node.specifiers) this.#exports.set(nameOf(exported), from(nameOf(local)))
    } else if (node.type === 'ExportAllDeclaration') {
      const from = this.#import(node.source)
      if (node.exported) this.#exports.set(nameOf(node.exported), from())
      else this.stars.push(this.imports.length - 1)
    } else return
    this.edits.push([node.start, node.end, ';'])
  }

  #defaultExport({start, end, declaration}: AnyNode & {type: 'ExportDefaultDeclaration'}): void {
    const id = declaration.type.endsWith('Declaration') ? (declaration as {id: Identifier | null}).id : null
    this.#exports.set('default', id?.name ?? '__default')
    // The expression may be in brackets, which lie outside its node.
    const keywords = /^export(?:\s|\/\*[^]*?\*\/|\/\/.*)+default/.exec(this.source.slice(start, declaration.start))![0]
    const isFunction = declaration.type === 'FunctionDeclaration'
    if (isFunction && !id) {
      // With a name it is still a declaration, and so is hoisted.
      const at =
        declaration.start + /^(?:async\s+)?function\s*\*?/.exec(this.source.slice(declaration.start))![0].length
      this.edits.push([at, at, ' __default'])
    }
    if (id ?? isFunction) this.edits.push([start, start + keywords.length, ';'])
    else this.edits.push([start, start + keywords.length, ';const __default = '], [end, end, ';'])
  }

  /** Note an import. Gives a function for the expression of one of its names, or of the whole. */
  #import(source: Literal): (name?: string) => string {
    this.uses.push([])
    const module = `__imported[${this.imports.push(String(source.value)) - 1}]`
    return (name) =>
      name === undefined ? module : /^[\w$]+$/.test(name) ? `${module}.${name}` : `${module}[${JSON.stringify(name)}]`
  }
}

function parseEither(source: string): Program {
  const options = {ecmaVersion: 'latest', ranges: true} as const
  try {
    return parse(source, {...options, sourceType: 'module'})
  } catch {
    return parse(source, {...options, allowReturnOutsideFunction: true})
  }
}

/** Whether a line starts with a bracket that continues the line before, as happens when a type between them is cut out. */
function joinsLines(node: AnyNode, source: string): boolean {
  const head =
    node.type === 'CallExpression'
      ? node.callee
      : node.type === 'MemberExpression'
        ? node.object
        : node.type === 'TaggedTemplateExpression'
          ? node.tag
          : undefined
  return (
    head !== undefined &&
    /^(?:[ \t)]|\/\/.*|\/\*.*\*\/)*[\r\n](?:\s|\/\/.*|\/\*(?:(?!\*\/)[^])*\*\/)*[([`]/.test(
      source.slice(head.end, node.end),
    )
  )
}

/** Compile JavaScript. It throws on a syntax error, and where stripping the types may have changed the meaning. */
export function rewrite(
  source: string,
  facts: {readonly isModule: boolean; readonly wasTypeScript: boolean},
): Compiled {
  const program = parseEither(source)
  const edits: Edit[] = []
  const places: Places = {shorthands: new Set(), callees: new Set(), statements: new Set()}
  let {isModule} = facts
  let isAsync = false
  walk(program, (node, inFunction) => {
    const callee = node.type === 'CallExpression' ? node.callee : node.type === 'TaggedTemplateExpression' && node.tag
    if (callee && callee.type === 'Identifier') places.callees.add(callee.start)
    if (node.type === 'ExpressionStatement') places.statements.add(node.start)
    else if (node.type === 'ImportExpression') edits.push([node.start, node.start + 'import'.length, 'jitiImport'])
    else if (node.type === 'Property' && node.shorthand) places.shorthands.add(node.start)
    else if (node.type === 'MetaProperty' && node.meta.name === 'import') edits.push([node.start, node.end, '__meta'])
    else if (/^(?:Import|Export)\w*Declaration$/.test(node.type)) isModule = true
    else if (node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await)) isAsync ||= !inFunction
    else if (facts.wasTypeScript && joinsLines(node, source)) throw new Error('Two statements may have been joined.')
  })
  if (!isModule && !isAsync)
    return {code: applyEdits(source, edits), imports: [], uses: [], stars: [], isModule, isAsync}

  const rewriter = new ModuleRewriter(source, edits)
  const prologue = rewriter.rewrite(program, places)
  const {imports, uses, stars} = rewriter
  return {
    code: prologue + applyEdits(source, edits),
    imports,
    uses,
    stars,
    isModule: true,
    isAsync,
  }
}
