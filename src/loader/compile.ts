import type {DependOn} from '../system/remember.js'
import {emitWithMetadata, hasDecorators} from './decorator-metadata.js'
import {needsCompiling, unusedName} from './file-names.js'
import {firstLook, type Look} from './first-look.js'
import {hasRenamed, namelessDefault} from './function-names.js'
import {exportsVariable, hasModuleSyntax, outlineOf, type Outline} from './outline.js'
import {readSource} from './source-error.js'
import {awaitsAtTop, edited, hasNode, parse, pathOf, visit, type AnyNode, type Edit, type Program} from './syntax.js'
import {tsconfigFor, type Steps, type Transform} from './transform.js'
import {settingsOf, type Settings} from './tsconfig.js'

/** The two kinds of module. */
export type Format = 'module' | 'commonjs'

/** The variables that the loader declares for compiled code. Their names are ones that the file does not use. */
export interface Variables {
  /** Holds what the code's format lacks, such as `require` or `import.meta`. */
  readonly scope: string
  /** Is called in place of `import()`. It is as long as that word, so that no column moves. */
  readonly import: string
}

/** A file as JavaScript that this Node can run. */
export interface Compiled extends Outline, Omit<Settings, 'tsconfig'> {
  readonly format: Format
  readonly code: string
  readonly variables: Variables
  /** The `mappings` of its source map. */
  readonly mappings: string
  /** It was written with `import` and `export`, and so could be compiled to either format. */
  readonly isWrittenAsModule: boolean
  /** It says `'use strict'`. */
  readonly isStrict: boolean
  /** It uses `module.exports`, `exports` or `export =`. */
  readonly setsExports: boolean
  /** It exports a variable, whose later values its importers must see. */
  readonly exportsVariable: boolean
  /** Its default export is a function without a name. As CommonJS, esbuild names that after the file. */
  readonly hasNamelessDefault: boolean
  /** It has top-level `await`. */
  readonly awaits: boolean
  readonly look: Look
}

/** What stands for the names that a format lacks. */
function definesFor(format: Format, {scope}: Variables): Record<string, string> {
  if (format === 'commonjs') return {'import.meta': `${scope}.meta`}
  return {
    require: `${scope}.require`,
    module: `${scope}.module`,
    exports: `${scope}.module.exports`,
    __filename: `${scope}.meta.filename`,
    __dirname: `${scope}.meta.dirname`,
    'import.meta.resolve': `${scope}.meta.resolve`,
  }
}

/** The left side of the statement `module.exports =` that esbuild writes for `export =`. */
function exportAssignmentIn({body}: Program): AnyNode | undefined {
  for (const statement of body) {
    if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'AssignmentExpression') continue
    if (pathOf(statement.expression.left) === 'module.exports') return statement.expression.left
  }
  return undefined
}

/** esbuild maps the getters that it writes for CommonJS to the first line, which coverage would then show as never run. */
function withoutPreamble(mappings: string): string {
  const lines = mappings.split(';')
  const length = lines.findIndex((line) => line !== '' && line !== 'AAAA')
  return lines.fill('', 0, Math.max(0, length)).join(';')
}

/** The format that a file has by itself. What it imports may yet make it an ES module. */
function formatOf(file: string, {packageType}: Settings, isWrittenAsModule: boolean, isScript: boolean): Format {
  if (/\.m[jt]s$/.test(file)) return 'module'
  if (/\.c[jt]s$/.test(file) || isScript) return 'commonjs'
  if (packageType === 'module') return 'module'
  if (packageType === 'commonjs' && needsCompiling(file)) return 'commonjs'
  // As Node does. A package that imports a `.js` file must get the same instance as we.
  return isWrittenAsModule ? 'module' : 'commonjs'
}

/** The edits that send each `import()` to the loader. */
function importCallsIn(tree: Program, variables: Variables): Edit[] {
  const edits: Edit[] = []
  visit(tree, (node) => {
    if (node.type === 'ImportExpression' && !Reflect.get(node, 'phase'))
      edits.push({start: node.start, end: node.start + 'import'.length, text: variables.import})
  })
  return edits
}

/** A script that has to be an ES module has its exports as the default. */
function asDefaultExport(code: string, tree: Program, {scope}: Variables): Edit[] {
  const assigned = exportAssignmentIn(tree)
  const edits = [{start: code.length, end: code.length, text: `export default ${scope}.module.exports;\n`}]
  return assigned ? [{start: assigned.start, end: assigned.start, text: `${scope}.`}, ...edits] : edits
}

/** Compile a file under its tsconfig, to the format that it has by itself, unless it must be a module. */
export function* compile(file: string, mustBeModule: boolean, dependOn: DependOn): Steps<Compiled> {
  dependOn(file)
  const text = readSource(file)
  const source = text.startsWith('#!') ? `//${text.slice(2)}` : text
  const settings = settingsOf(file, dependOn)
  const {tsconfig, ...surroundings} = settings
  const variables = {scope: unusedName('__sayer', source), import: unusedName('__load', source)}
  const tsconfigRaw = tsconfigFor(file, settings)

  // This first pass shows what the file is. It is the only one for most ES modules, and else needs no source map.
  const isLikelyModule = mustBeModule || formatOf(file, settings, true, false) === 'module'
  const asModule = {tsconfigRaw, define: definesFor('module', variables)}
  const first = yield {file, source, options: {...asModule, sourcemap: isLikelyModule && 'external'}}
  const {tree} = first
  const outline = outlineOf(first.code, tree)
  const setsExports =
    exportAssignmentIn(tree) !== undefined ||
    hasNode(tree, (node) => node.type === 'MemberExpression' && pathOf(node) === `${variables.scope}.module.exports`)
  const isScript = setsExports && outline.exports.length === 0 && !outline.imports.some(({isStar}) => isStar)
  const isWrittenAsModule = !isScript && hasModuleSyntax(tree)
  const awaits = awaitsAtTop(tree)
  const format = mustBeModule || awaits ? 'module' : formatOf(file, settings, isWrittenAsModule, isScript)

  const needsMetadata = tsconfig?.config.compilerOptions?.emitDecoratorMetadata && hasDecorators(tree)
  const importName = format === 'commonjs' ? variables.import : undefined
  const {code: withMetadata, lack} = needsMetadata ? emitWithMetadata(file, tsconfig, dependOn, importName) : {}
  function again(keepNames: boolean): Transform {
    const options = {
      tsconfigRaw,
      keepNames,
      define: definesFor(format, variables),
      sourcemap: 'external',
      ...(format === 'commonjs' && ({format: 'cjs'} as const)),
      ...(withMetadata !== undefined && ({loader: file.endsWith('x') ? 'jsx' : 'js'} as const)),
    } as const
    return {file, source: withMetadata ?? source, options}
  }
  const nameless = format === 'commonjs' ? namelessDefault(tree) : undefined
  const mustKeepNames = withMetadata !== undefined || nameless === 'class'
  let output = first
  if (format === 'commonjs' || !isLikelyModule || mustKeepNames) output = yield again(mustKeepNames)
  // Parsing the helpers that esbuild adds to CommonJS would take a fifth of the time, so the first tree serves if it can.
  if (!mustKeepNames && hasRenamed(output.names.length > 0 ? output.tree : tree, output.names))
    output = yield again(true)

  const edits = importCallsIn(tree, variables).length > 0 ? importCallsIn(output.tree, variables) : []
  const isWrapped = isScript && format === 'module'
  if (isWrapped) edits.push(...asDefaultExport(output.code, output.tree, variables))
  const code = edited(output.code, edits)
  let final = outline
  if (isWrapped) final = outlineOf(code, parse(code))
  else if (format === 'module' && output !== first) final = outlineOf(code, output.tree)

  const {mappings} = output
  return {
    ...surroundings,
    ...final,
    ...{format, code, variables, isWrittenAsModule, setsExports, awaits},
    warnings: surroundings.warnings.concat(lack ? `${lack} Until then, decorators get no metadata.` : []),
    mappings: format === 'commonjs' && isWrittenAsModule ? withoutPreamble(mappings) : mappings,
    isStrict: tree.body.some((statement) => 'directive' in statement && statement.directive === 'use strict'),
    exportsVariable: exportsVariable(tree),
    hasNamelessDefault: nameless === 'function',
    look: firstLook(tree, outline, isWrittenAsModule, variables.scope),
  }
}
