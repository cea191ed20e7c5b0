// The edits that a file needs in a bundle, where it has no place of its own and esbuild must see each import.

import type {Paths} from '../loader/paths.js'
import {isFunction, nameOf, pathOf, textOf, visit, type AnyNode, type Edit, type Program} from '../loader/syntax.js'
import {specifiersOf} from './computed-imports.js'
import {packageNameOf, placeOf, type Externals} from './externals.js'
import {calledName, declarationOf, isExported} from './scopes.js'

/** What a file's edits depend on. */
export interface Surroundings {
  readonly entry: string
  readonly externals: Externals
  /** Those of its tsconfig. */
  readonly paths: readonly Paths[]
}

type Above = readonly AnyNode[]

const PLACE_VARIABLES: Readonly<Record<string, string>> = {__dirname: 'dirname', __filename: 'filename'}

/** The ways in which a file names itself. */
export const OWN_FILE = ['import.meta.url', 'import.meta.filename', '__filename']

/** The operators that test for equality. */
export const COMPARISONS = ['===', '==', '!==', '!=']

/** Whether a node is `createRequire(import.meta.url)`. */
export function makesRequire(node: AnyNode | null | undefined, above: Above): boolean {
  if (node?.type !== 'CallExpression') return false
  const [given] = node.arguments
  const place =
    given?.type === 'CallExpression' && calledName(given, above) === 'fileURLToPath' ? given.arguments[0] : given
  return OWN_FILE.includes(pathOf(place)!) && calledName(node, above) === 'createRequire'
}

/** Whether a node is the file's own `require`, or one that `createRequire` has made for it. */
export function isRequire(node: AnyNode, above: Above): boolean {
  if (node.type !== 'Identifier') return makesRequire(node, above)
  const declaration = declarationOf(node.name, above)
  if (declaration?.type === 'VariableDeclarator') return makesRequire(declaration.init, above)
  return node.name === 'require' && (!declaration || isUmdFactory(declaration, above[above.indexOf(declaration) - 1]))
}

/** The UMD modules of `tsc` are `(function (factory) {…})(function (require, exports) {…})`. */
function isUmdFactory(node: AnyNode, parent: AnyNode | undefined): boolean {
  if (node.type !== 'FunctionExpression' || node.params.map(nameOf).join() !== 'require,exports') return false
  return parent?.type === 'CallExpression' && isFunction(parent.callee) && nameOf(parent.callee.params[0]) === 'factory'
}

/** Finds the edits of one file. */
export class FileEdits {
  /** The statements that go before its code. */
  readonly opening: string[] = []
  /** It uses `import.meta`, `__dirname`, `__filename` or `require.resolve`. */
  usesPlace = false
  hasUnknownImport = false
  #edits: Edit[] = []
  readonly #meta: string

  constructor(
    readonly file: string,
    tree: Program,
    readonly surroundings: Surroundings,
  ) {
    this.#meta = `SAYER_BUNDLE.metaOf(${JSON.stringify(placeOf(file, surroundings.entry))})`
    visit(tree, (node, above) => {
      this.#editPlace(node, above)
      this.#editMainTest(node, above)
      this.#editImport(node, above)
      this.#freeRequire(node, above)
    })
  }

  get all(): readonly Edit[] {
    return this.#edits
  }

  /** A node is visited after those inside it, whose edits it takes the place of. */
  #replace({start, end}: Pick<Edit, 'start' | 'end'>, text: string): void {
    const isInside = (edit: Edit): boolean => edit.start >= start && edit.end <= end && edit.start < edit.end
    this.#edits = [...this.#edits.filter((edit) => !isInside(edit)), {start, end, text}]
  }

  #editPlace(node: AnyNode, above: Above): void {
    if (node.type === 'MetaProperty' && node.meta.name === 'import') {
      this.usesPlace = true
      this.#replace(node, `/* @__PURE__ */ ${this.#meta}`)
    }
    if (node.type === 'MemberExpression' && pathOf(node) === 'require.resolve') this.usesPlace = true
    if (node.type !== 'Identifier' || !Object.hasOwn(PLACE_VARIABLES, node.name)) return
    if (declarationOf(node.name, above)) return
    this.usesPlace = true
    const declaration = `var ${node.name} = /* @__PURE__ */ (() => ${this.#meta}.${PLACE_VARIABLES[node.name]})();`
    if (!this.opening.includes(declaration)) this.opening.push(declaration)
  }

  /** `require.main === module` and `module.parent` tell a file whether it is the entry. */
  #editMainTest(node: AnyNode, above: Above): void {
    const isEntry = this.file === this.surroundings.entry
    if (node.type === 'BinaryExpression' && COMPARISONS.includes(node.operator)) {
      const isTest = [pathOf(node.left), pathOf(node.right)].sort().join() === 'module,require.main'
      if (isTest && !declarationOf('module', above)) this.#replace(node, `${isEntry === node.operator.startsWith('=')}`)
    }
    if (node.type !== 'MemberExpression' || pathOf(node) !== 'module.parent') return
    const parent = above.at(-1)!
    const isAssigned = parent.type === 'AssignmentExpression' && parent.left === node
    if (!isAssigned && !declarationOf('module', above)) this.#replace(node, isEntry ? 'null' : 'true')
  }

  #editImport(node: AnyNode, above: Above): void {
    if (node.type === 'ImportExpression')
      this.#editCall('import', node, {start: node.start, end: node.start + 'import'.length}, node.source, above)
    else if (node.type === 'CallExpression' && node.arguments[0] && isRequire(node.callee, above))
      this.#editCall('require', node, node.callee, node.arguments[0], above)
  }

  #editCall(
    by: 'import' | 'require',
    call: AnyNode,
    callee: Omit<Edit, 'text'>,
    argument: AnyNode,
    above: Above,
  ): void {
    const {externals, paths} = this.surroundings
    const specifier = textOf(argument)
    if (specifier !== undefined) {
      if (pathOf(callee as AnyNode) !== by && by === 'require') this.#replace(callee, by)
      if (!externals.hasPackage(specifier)) return
      const opening = `SAYER_BUNDLE.external(${JSON.stringify(packageNameOf(specifier))}, () => `
      this.#edits.push({start: call.start, end: call.start, text: opening}, {start: call.end, end: call.end, text: ')'})
      return
    }
    const choices = specifiersOf(argument, {importer: this.file, by, paths}).map((one) => JSON.stringify(one))
    const loaders = choices.map((one) => `${one}: () => ${by}(${one})`)
    if (choices.length > 0) this.#replace(callee, `SAYER_BUNDLE.choice("${by}", {${loaders.join(', ')}})`)
    // A parameter most likely names a file of the app's user.
    const isParameter = argument.type === 'Identifier' && isFunction(declarationOf(argument.name, above))
    if (choices.length === 0 && !isParameter) this.hasUnknownImport = true
  }

  /** esbuild follows `require` only where no variable or parameter has that name. */
  #freeRequire(node: AnyNode, above: Above): void {
    const isVariable = node.type === 'VariableDeclarator' && nameOf(node.id) === 'require'
    if (isVariable && makesRequire(node.init, above) && !isExported('require', above[0]))
      this.#replace(node.id, '__sayer_require')
    if (isFunction(node) && isUmdFactory(node, above.at(-1))) this.#replace(node.params[0]!, '__sayer_require')
  }
}
