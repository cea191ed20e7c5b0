// Makes a file of an app fit for the bundler, so that it means there what it means to the loader.

import {dirname} from 'node:path'

import type {TransformOptions} from 'esbuild'

import {emitWithMetadata, hasDecorators} from '../loader/decorator-metadata.js'
import {isInstalled, needsCompiling} from '../loader/file-names.js'
import {runNow, tsconfigFor, type Output, type Steps} from '../loader/transform.js'
import type {Settings} from '../loader/tsconfig.js'
import {SayerError} from '../system/errors.js'
import {nameInPackage, pathFrom} from './externals.js'
import {mayHavePattern, withChoices} from './patterns.js'

/** The variable that stands for `import.meta`, and through which a file knows its `__dirname`. */
export const META = '__sayer_meta'

const USES_PLACE = /\bimport\.meta\b|\b__(?:dir|file)name\b|\bmodule\.parent\b/
/** The UMD modules of `tsc` get `require` as a parameter, which esbuild does not follow. */
const UMD_CALL = 'factory(require, exports)'
const MAKES_REQUIRE = String.raw`(?:\(0, [\w$]+\.createRequire\)|(?:[\w$]+\.)?createRequire)\(${META}\.(?:url|filename)\)`

function transform(source: string, file: string, options: TransformOptions): Output {
  return runNow(
    (function* (): Steps<Output> {
      return yield {file, source, options}
    })(),
  )
}

/** Whether a file's text must be changed. That of most packages need not. */
export function needsPreparing(file: string, source: string): boolean {
  if (!isInstalled(file) || needsCompiling(file)) return true
  return USES_PLACE.test(source) || source.includes(UMD_CALL) || mayHavePattern(source)
}

/** esbuild follows calls of `require`, but not of one that `createRequire` has made. */
function withPlainRequire(code: string): string {
  let plain = code.replace(new RegExp(`${MAKES_REQUIRE}(?=\\(")`, 'g'), 'require')
  for (const [declaration, name] of code.matchAll(
    new RegExp(`\\b(?:const|let|var) ([\\w$]+) = ${MAKES_REQUIRE}`, 'g'),
  )) {
    if (name === 'require') plain = plain.replace(declaration, declaration.replace('require', '__sayer_require'))
    else plain = plain.replace(new RegExp(`(?<![\\w$.])${name!.replaceAll('$', '\\$')}(?=\\(")`, 'g'), 'require')
  }
  return plain
}

/** Where a file is to seem to stand, from the bundle's folder. The entry is the bundle itself. */
export function placeOf(file: string, entry: string): string {
  if (file === entry) return ''
  return isInstalled(file) ? `node_modules/${nameInPackage(file)}` : pathFrom(dirname(entry), file)
}

/** A file as JavaScript, compiled under its own tsconfig, which asks the bundle where it is. */
export function prepareFile(file: string, source: string, settings: Settings, entry: string): string {
  const define = {
    'import.meta': META,
    __dirname: `${META}.dirname`,
    __filename: `${META}.filename`,
    'module.parent': file === entry ? 'null' : 'true',
  }
  const options = {define, tsconfigRaw: tsconfigFor(file, settings), target: 'esnext', legalComments: 'inline'} as const
  // Node 20 has neither, and once a file is compiled it cannot be told which kind its decorators were.
  const supported = {decorators: false, using: false}
  const text = source.includes(UMD_CALL)
    ? source.replace(/function ?\(require, exports\)/, 'function (_, exports)')
    : source
  const first = transform(text.replace(/^#!/, '//'), file, {...options, supported})
  let {code} = first
  const {tsconfig} = settings
  if (tsconfig?.config.compilerOptions?.emitDecoratorMetadata && hasDecorators(first.tree)) {
    const emitted = emitWithMetadata(file, tsconfig, () => {})
    // A bundle would lack the metadata for good, and its users would never see a warning.
    if (emitted.code === undefined) throw new SayerError(`Cannot bundle ${file}: ${emitted.lack}`)
    code = transform(emitted.code, file, {
      ...options,
      supported,
      loader: file.endsWith('x') ? 'jsx' : 'js',
    }).code
  }

  code = withChoices(withPlainRequire(code), file, settings.paths)
  if (file === entry)
    code = code.replace(/\brequire\.main ([!=]==?) module\b|\bmodule ([!=]==?) require\.main\b/g, '0 $1$2 0')
  if (!code.includes(META)) return code
  return `const ${META} = /* @__PURE__ */ SAYER_BUNDLE.metaOf(${JSON.stringify(placeOf(file, entry))});\n${code}`
}
