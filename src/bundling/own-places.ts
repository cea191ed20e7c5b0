// Follows the paths that code builds from its own place, such as `join(import.meta.dirname, 'data')`, through variables,
// small functions and named imports.

import {dirname, join} from 'node:path'

import {declaredBy, isFunction, keyOf, nameOf, pathOf, textOf, visit} from '../loader/syntax.js'
import type {AnyNode, Program} from '../loader/syntax.js'
import {statOf} from '../system/stat.js'
import {COMPARISONS, makesRequire, OWN_FILE} from './file-edits.js'
import {calledName, declarationOf, importedAs, isExported} from './scopes.js'

/** What an expression is known to evaluate to: a path, a URL, or a function that returns one. */
export interface Place {
  readonly path: string
  /** The last text that the expression adds to a place. */
  readonly written?: string
  /** More is added to it that is only known at run time. */
  readonly isOpen?: boolean
  /** It was reached in a roundabout way, as code does that tries several places. */
  readonly isGuess?: boolean
}

/** An expression that evaluates to a place, and is no part of a longer one. */
export interface PlaceUse extends Place {
  /** It is stored, compared, or handed to something that reads no file which a bundle lacks. */
  readonly isHarmless: boolean
}

/** The place that a named import of a file stands for. */
type Imported = (specifier: string, name: string) => Place | undefined
type Above = readonly AnyNode[]

const FOLDER = ['import.meta.dirname', '__dirname']
const CONVERSIONS = ['fileURLToPath', 'pathToFileURL', 'normalize', 'realpathSync', 'decodeURIComponent', 'String']
const HARMLESS_CALLS = ['loadCommandsFrom', 'basename', 'extname']

const isFile = ({path}: Place): boolean => statOf(path)?.isFile() ?? false
const folderOf = (place: Place): Place => ({...place, path: dirname(place.path)})

/** `place` with texts after it, up to the first that is not spelt out. */
function extended(place: Place, texts: readonly (string | undefined)[]): Place {
  const known = texts.slice(0, texts.includes(undefined) ? texts.indexOf(undefined) : undefined) as string[]
  return {
    path: join(place.path, ...known, '.'),
    written: known.findLast(Boolean) ?? place.written,
    isOpen: known.length < texts.length,
    isGuess: place.isGuess === true || (isFile(place) && known.some(Boolean)),
  }
}

/** The spelt start of a string expression, and then `undefined` if more follows. */
function textsOf(node: AnyNode): (string | undefined)[] {
  const isOpenTemplate = node.type === 'TemplateLiteral' && node.expressions.length > 0
  return isOpenTemplate ? [node.quasis[0]!.value.cooked ?? '', undefined] : [textOf(node)]
}

/** One reading of a file. */
class Reading {
  readonly places = new Map<AnyNode, Place>()
  readonly uses: PlaceUse[] = []

  constructor(
    readonly file: string,
    readonly tree: Program,
    readonly imported: Imported,
    /** The places that variables and functions hold, by their declarations. It grows with each reading. */
    readonly held: Map<AnyNode, Place>,
  ) {
    const found: {node: AnyNode; above: Above}[] = []
    visit(tree, (node, above) => {
      const place = this.#evaluate(node, above)
      if (!place) return
      this.places.set(node, place)
      found.push({node, above: [...above]})
    })
    for (const {node, above} of found) {
      const place = this.places.get(node)!
      const parent = above.at(-1)!
      if (this.places.has(parent) || (parent.type === 'ReturnStatement' && this.places.has(above.at(-3)!))) continue
      const holder = holderOf(node, parent)
      if (holder && !place.isOpen) held.set(holder, {...place, written: undefined})
      this.uses.push({...place, isHarmless: !place.isOpen && (holder !== undefined || isHarmless(parent, above))})
    }
  }

  /** The place that a top-level name holds. */
  named(name: string, above: Above = [this.tree]): Place | undefined {
    const declaration = declarationOf(name, above)
    if (declaration?.type === 'ImportDeclaration')
      return this.imported(textOf(declaration.source)!, importedAs(name, declaration) ?? '')
    const isParameter = isFunction(declaration) && nameOf(declaration.id) !== name
    return declaration && !isParameter ? this.held.get(declaration) : undefined
  }

  /** The place of an inner node, if more can be built on it. */
  #closed(node: AnyNode | null | undefined): Place | undefined {
    const place = node ? this.places.get(node) : undefined
    return place?.isOpen ? undefined : place
  }

  #evaluate(node: AnyNode, above: Above): Place | undefined {
    const parent = above.at(-1)
    if (parent && 'id' in parent && parent.id === node) return undefined
    const isBound = node.type === 'Identifier' && declarationOf(node.name, above) !== undefined
    if (isBound) return this.named(node.name, above)
    const name = pathOf(node)!
    if (FOLDER.includes(name)) return {path: dirname(this.file)}
    if (OWN_FILE.includes(name) || (name === 'import.meta' && parent?.type !== 'MemberExpression'))
      return {path: this.file}
    if (isFunction(node)) {
      const last = node.body.type === 'BlockStatement' ? node.body.body.at(-1) : node.body
      return this.#closed(last?.type === 'ReturnStatement' ? last.argument : last)
    }

    switch (node.type) {
      case 'MemberExpression':
        return ['href', 'pathname', 'toString'].includes(keyOf(node)!) ? this.#closed(node.object) : undefined
      case 'CallExpression':
      case 'NewExpression':
        return this.#closed(node.callee) ?? this.#evaluateCall(calledName(node, above), node.arguments)
      case 'BinaryExpression': {
        const left = node.operator === '+' ? this.#closed(node.left) : undefined
        return left && extended(left, textsOf(node.right))
      }
      case 'TemplateLiteral': {
        const start = ['', 'file://'].includes(node.quasis[0]!.value.raw) && this.#closed(node.expressions[0])
        const rest = node.expressions.length > 1 ? [undefined] : []
        return start ? extended(start, [node.quasis[1]!.value.cooked ?? '', ...rest]) : undefined
      }
      case 'ConditionalExpression':
        return this.#either(node.consequent, node.alternate)
      case 'LogicalExpression':
        return this.#either(node.left, node.right)
      default:
        return undefined
    }
  }

  #either(...branches: AnyNode[]): Place | undefined {
    const [first, second] = branches.flatMap((branch) => this.places.get(branch) ?? [])
    return !second || second.path === first!.path ? first : undefined
  }

  #evaluateCall(name: string | undefined, args: readonly AnyNode[]): Place | undefined {
    const first = this.#closed(args[0])
    const base = name === 'URL' ? this.#closed(args[1]) : undefined
    if (base) return extended(isFile(base) ? folderOf(base) : base, textsOf(args[0]!))
    if (!first) return undefined
    if (name === 'dirname') return {...folderOf(first), isGuess: first.isGuess === true || !isFile(first)}
    if (name === 'join' || name === 'resolve') return extended(first, args.slice(1).flatMap(textsOf))
    return name === 'URL' || CONVERSIONS.includes(name!) ? first : undefined
  }
}

/** The declaration of the variable or function that holds the value of `node`. */
function holderOf(node: AnyNode, parent: AnyNode): AnyNode | undefined {
  if (node.type === 'FunctionDeclaration' && parent.type !== 'ExportDefaultDeclaration') return node
  return parent.type === 'VariableDeclarator' && parent.id.type === 'Identifier' ? parent : undefined
}

function isHarmless(parent: AnyNode, above: Above): boolean {
  if (parent.type === 'UnaryExpression') return true
  if (parent.type === 'BinaryExpression') return COMPARISONS.includes(parent.operator)
  if (makesRequire(parent, above)) {
    // The calls of such a function are followed only where it is called at once, or is a variable of this file alone.
    const user = above.at(-2)!
    if (user.type === 'VariableDeclarator') return !isExported(nameOf(user.id), above[0])
    return user.type === 'MemberExpression' || (user.type === 'CallExpression' && user.callee === parent)
  }
  return HARMLESS_CALLS.includes(calledName(parent, above)!)
}

/** The places that a module exports, by their names. */
function exportsOf(reading: Reading): Map<string, Place> {
  const exported = new Map<string, Place>()
  for (const statement of reading.tree.body) {
    if (statement.type !== 'ExportNamedDeclaration' || statement.source) continue
    const listed = statement.specifiers.map(({local, exported: as}) => [nameOf(local)!, nameOf(as)!] as const)
    for (const [local, name] of [...listed, ...declaredBy(statement.declaration).map((one) => [one, one] as const)]) {
      const place = reading.named(local)
      if (place) exported.set(name, place)
    }
  }
  return exported
}

/** What each file does with places, and which it exports. `resolve` returns the file that an import means. */
export function findPlaces(
  trees: ReadonlyMap<string, Program>,
  resolve: (specifier: string, importer: string) => string | undefined,
): Map<string, {uses: readonly PlaceUse[]; exported: ReadonlyMap<string, Place>}> {
  const found = new Map<string, {uses: PlaceUse[]; exported: Map<string, Place>}>()
  const held = new Map<AnyNode, Place>()
  const count = (): number => [...found.values()].reduce((sum, {exported}) => sum + exported.size, held.size)
  // A variable may be used above its declaration, or in an earlier file. So all are read until nothing new is found.
  for (let known = -1; known < count();) {
    known = count()
    for (const [file, tree] of trees) {
      const imported: Imported = (specifier, name) => found.get(resolve(specifier, file)!)?.exported.get(name)
      const reading = new Reading(file, tree, imported, held)
      found.set(file, {uses: reading.uses, exported: exportsOf(reading)})
    }
  }
  return found
}
