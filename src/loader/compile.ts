import {extname} from 'node:path'
import {pathToFileURL} from 'node:url'

import type {Loader, TransformFailure, TransformOptions} from 'esbuild'

import type {DependOn} from '../system/remember.js'
import {emitWithMetadata} from './decorator-metadata.js'
import {transformSync} from './esbuild.js'
import {IMPORT, needsCompiling, SCOPE} from './file-names.js'
import {firstLook, type Look} from './first-look.js'
import {awaitsAtTop, outlineOf, type Outline} from './outline.js'
import {readSource, SourceError} from './source-error.js'
import {settingsOf, type Settings} from './tsconfig.js'

/** The two kinds of module. */
export type Format = 'module' | 'commonjs'

/** A file as JavaScript that this Node can run. */
export interface Compiled extends Pick<Outline, 'imports' | 'exports'>, Omit<Settings, 'tsconfig'> {
  readonly format: Format
  readonly code: string
  /** The `mappings` of its source map. */
  readonly mappings: string
  /** It was written with `import` and `export`, and so could be compiled to either format. */
  readonly isWrittenAsModule: boolean
  /** It uses `module.exports`, `exports` or `export =`. */
  readonly setsExports: boolean
  /** It exports a variable, whose later values its importers must see. */
  readonly exportsVariable: boolean
  /** It has top-level `await`. */
  readonly awaits: boolean
  readonly look: Look
}

const IN_MODULE = {
  require: `${SCOPE}.require`,
  module: `${SCOPE}.module`,
  exports: `${SCOPE}.module.exports`,
  __filename: 'import.meta.filename',
  __dirname: 'import.meta.dirname',
  'import.meta.resolve': `${SCOPE}.meta.resolve`,
}
const IN_COMMONJS = {'import.meta': `${SCOPE}.meta`}

/** How esbuild reads a file, by its ending. Any other is JavaScript. */
export const LOADERS: Readonly<Record<string, Loader>> = {
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.tsx': 'tsx',
  '.jsx': 'jsx',
}

// The first is what `export =` becomes.
const SETS_EXPORTS = /^module\.exports = |\b__sayer\.module\.exports\b/m
const NAMELESS_DEFAULT = /^export default (?:class (?:\{|extends )|(?:async )?function\*? ?\()/m
const FUNCTION_NAME =
  /\b(?:class|function\*?) ([\w$]+)|\b(?:const|let|var) ([\w$]+) = (?:async|function|class|\(.*\) =>)/g

/** esbuild's `transform` for the text of `file`. A fault in it is a {@link SourceError}. */
export function transform(source: string, file: string, options: TransformOptions): {code: string; map: string} {
  try {
    return transformSync(source, {
      // With the name `.mts` or `.mjs`, esbuild would choose for itself what a default import is.
      sourcefile: pathToFileURL(file).href.replace(/\.m[jt]s$/, ''),
      loader: LOADERS[extname(file)] ?? 'js',
      target: `node${process.versions.node}`,
      charset: 'utf8',
      sourcesContent: false,
      ...options,
    })
  } catch (error) {
    const [fault] = (error as Partial<TransformFailure>).errors ?? []
    if (!fault?.location) throw error
    const {line, column, lineText} = fault.location
    // esbuild counts bytes.
    const characters = Buffer.from(lineText).subarray(0, column).toString().length
    throw new SourceError(file, fault.text, {line, column: characters, lineText})
  }
}

/** Whether esbuild has given a function or class another name, as it does with one that shadows another. */
function hasRenamed(source: string, code: string): boolean {
  for (const [, declared, assigned] of code.matchAll(FUNCTION_NAME)) {
    const name = declared ?? assigned!
    if (!/^_[^_]|\d$/.test(name)) continue
    if (!new RegExp(`\\b(?:class|function\\*?|const|let|var)\\s+${name.replaceAll('$', '\\$')}\\b`).test(source))
      return true
  }
  return false
}

/** esbuild maps the getters that it writes for CommonJS to the first line, which coverage would then show as never run. */
function withoutPreamble(mappings: string, code: string): string {
  const end = code.search(/^module\.exports = __toCommonJS\(/m)
  if (end < 0) return mappings
  const length = code.slice(0, end).split('\n').length
  return mappings
    .split(';')
    .map((line, index) => (index < length && line === 'AAAA' ? '' : line))
    .join(';')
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

/** Whether a module exports a name that it declares with `let` or `var`. An enum's or a class's is no variable. */
function exportsVariable(source: string, code: string): boolean {
  if (/\bexport\s+(?:let|var)\s/.test(source)) return true
  const listed = [...code.matchAll(/^export \{([^}]*)\};/gm)].flatMap(([, names]) => names!.match(/[\w$]+/g) ?? [])
  return [...source.matchAll(/^(?:let|var)\s+([\w$]+)/gm)].some(([, name]) => listed.includes(name!))
}

/** The tsconfig that esbuild is to compile a file under. */
export function tsconfigFor(file: string, {tsconfig}: Settings): string {
  const compilerOptions = tsconfig ? tsconfig.config.compilerOptions : {experimentalDecorators: true}
  // `strict` is about TypeScript, and must not change what plain JavaScript means.
  return JSON.stringify({compilerOptions: {...compilerOptions, ...(!needsCompiling(file) && {alwaysStrict: false})}})
}

/** Compile a file under its tsconfig, to the format that it has by itself, unless it must be a module. */
export function compile(file: string, mustBeModule: boolean, dependOn: DependOn): Compiled {
  dependOn(file)
  const source = readSource(file).replace(/^#!/, '//')
  const settings = settingsOf(file, dependOn)
  const {tsconfig, ...surroundings} = settings
  const tsconfigRaw = tsconfigFor(file, settings)

  // This first pass tells what the file is. It is the only one for most ES modules, and else needs no source map.
  const isLikelyModule = mustBeModule || formatOf(file, settings, true, false) === 'module'
  const first = transform(source, file, {tsconfigRaw, define: IN_MODULE, sourcemap: isLikelyModule && 'external'})
  const outline = outlineOf(first.code)
  const setsExports = SETS_EXPORTS.test(first.code)
  const isScript = setsExports && outline.exports.length === 0 && !outline.imports.some(({isStar}) => isStar)
  const awaits = awaitsAtTop(first.code)
  const format = mustBeModule || awaits ? 'module' : formatOf(file, settings, outline.hasModuleSyntax, isScript)

  const needsMetadata =
    tsconfig?.config.compilerOptions?.emitDecoratorMetadata && first.code.includes('__decorateClass(')
  const {code: withMetadata, lack} = needsMetadata ? emitWithMetadata(file, tsconfig, format, dependOn) : {}
  function transformAgain(keepNames: boolean): typeof first {
    return transform(withMetadata ?? source, file, {
      ...(format === 'module' ? {define: IN_MODULE} : {define: IN_COMMONJS, format: 'cjs'}),
      ...(withMetadata !== undefined && {loader: file.endsWith('x') ? 'jsx' : 'js'}),
      tsconfigRaw,
      keepNames,
      sourcemap: 'external',
    })
  }
  // Keeping names puts calls of a helper into functions, which then fail where they are sent as text, as to a browser.
  const mustKeepNames = withMetadata !== undefined || (format === 'commonjs' && NAMELESS_DEFAULT.test(first.code))
  let output = first
  if (format === 'commonjs' || !isLikelyModule || mustKeepNames) output = transformAgain(mustKeepNames)
  if (!mustKeepNames && hasRenamed(source, output.code)) output = transformAgain(true)

  let {code} = output
  // A script that has to be an ES module gives its exports as the default.
  if (isScript && format === 'module')
    code = `${code.replace(/^module\.exports = /m, `${SCOPE}.module.exports = `)}export default ${SCOPE}.module.exports;\n`
  const final = code === first.code ? outline : outlineOf(code)
  for (const at of final.importCalls) code = code.slice(0, at) + IMPORT + code.slice(at + IMPORT.length)
  const {imports, exports} = format === 'module' ? final : outline
  const compiled = {
    ...surroundings,
    warnings: surroundings.warnings.concat(lack ? `${lack} Until then, decorators get no metadata.` : []),
    ...{format, code, imports, exports, setsExports, awaits},
    mappings: withoutPreamble((JSON.parse(output.map) as {mappings: string}).mappings, code),
    isWrittenAsModule: outline.hasModuleSyntax && !isScript,
    exportsVariable: exportsVariable(source, first.code),
  } as const
  return {...compiled, look: firstLook(compiled)}
}
