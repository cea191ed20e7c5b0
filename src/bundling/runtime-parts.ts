// Builds Sayer from the sources that the package ships. V8 reads all the code of a file before it runs any, so each part
// that the source loads lazily is kept as a string until then. That takes 8 ms of 27 off what Sayer adds to a start.

import {basename, join} from 'node:path'

import type {BuildOptions, OnResolveArgs, OnResolveResult, PluginBuild} from 'esbuild'

import {findFile} from '../loader/find-file.js'
import {Module} from '../loader/native.js'
import {BUILD, PACKAGE_ROOT, VERSION} from '../system/installation.js'
import * as libraries from '../system/libraries.js'
import ON_DEMAND from '../system/on-demand.json' with {type: 'json'}
import {MINIFIED, runEsbuild, type Built} from './esbuild.js'
import {pathFrom} from './externals.js'

/** The name of the module that every run loads. */
export const CORE = 'core'

/** The name of the module with the built-in commands. */
export const BUILT_INS = './built-ins.cjs'

/** Texts of modules, by a name or in place of a file. */
type Texts = Readonly<Record<string, string>>

const SPECIFIERS: Texts = {sayer: 'src/index.ts', 'sayer/host': 'src/host/index.ts'}
/** Inquirer's packages share these, with us and with each other. */
const SHARED_LIBRARIES = [
  '@inquirer/core',
  '@inquirer/figures',
  'signal-exit',
  'fast-wrap-ansi',
  'fast-string-width',
  './wide-text.cjs',
]
const OPTIONS: BuildOptions = {
  tsconfigRaw: {},
  legalComments: 'none',
  define: {
    SAYER_VERSION: JSON.stringify(VERSION),
    SAYER_BUILD: JSON.stringify(BUILD),
    SAYER_IS_BUNDLE: 'true',
  },
}

const requiredBy = (code: string): string[] =>
  [...code.matchAll(/\brequire\("([\w@./:-]+)"\)/g)].map(([, name]) => name!)

/** Finds our modules, and the `texts` in their place. A library is left out, and so is what is not among the `live` files. */
function ourModules(texts: Texts, live?: ReadonlySet<string>): (build: PluginBuild) => void {
  const lazy = new Map<string, string>()
  function resolve({path, resolveDir, kind}: OnResolveArgs): OnResolveResult {
    if (kind === 'require-call') return {external: true}
    if (path in texts) return {path, namespace: 'text'}
    const isOurs = path.startsWith('.') || path in SPECIFIERS
    const file = isOurs && findFile(path in SPECIFIERS ? join(PACKAGE_ROOT, SPECIFIERS[path]!) : join(resolveDir, path))
    const name = file ? pathFrom(PACKAGE_ROOT, file) : path
    if (name in texts) return {path: name, namespace: 'text'}
    if (!file || (kind === 'dynamic-import' && live?.has(file) === false)) return {external: true, sideEffects: false}
    if (kind !== 'dynamic-import') return {path: file, sideEffects: false}
    // esbuild makes a part for each set of lazy modules that share some code, which would cut the core into dozens.
    lazy.set(name, `import '${CORE}'; export * from './${name}'`)
    return {path: name, namespace: 'lazy'}
  }
  return (build) => {
    const resolveDir = PACKAGE_ROOT
    build.onResolve({filter: /./}, resolve)
    build.onLoad({filter: /./, namespace: 'text'}, ({path}) => ({contents: texts[path], resolveDir}))
    build.onLoad({filter: /./, namespace: 'lazy'}, ({path}) => ({contents: lazy.get(path), resolveDir}))
  }
}

/**
 * A part as CommonJS. esbuild's own way adds a getter for each export, and 500 bytes of helpers to each part. Our code
 * imports only by name and exports no variable, so it needs neither.
 */
function toCommonJs(part: string): string {
  const asPattern = (names: string): string => names.replaceAll(' as ', ':')
  const asObject = (names: string): string => names.replace(/([\w$]+) as ([\w$]+)/g, '$2:$1')
  const code = part
    .replace(
      /\bimport(\{[^}]*\})from("[^"]+")/g,
      (_, names: string, from: string) => `var${asPattern(names)}=require(${from})`,
    )
    .replace(/\bimport("[\w@./:-]+")/g, 'require($1)')
    .replace(/\bimport\(("[^"]+")\)/g, 'Promise.resolve(require($1))')
    .replace(/\bexport(\{[^}]*\});\s*$/, (_, names: string) => `module.exports=${asObject(names)}`)
  return `"use strict";${code.replaceAll('REQUIRE(', 'require(')}`
}

/** The parts of our own code as CommonJS, by the names under which they require each other. */
async function ownParts(texts: Texts): Promise<{parts: Map<string, string>; files: readonly string[]}> {
  const onDemand = Object.fromEntries(Object.keys(ON_DEMAND).map((name) => [name, `./${name}.cjs`]))
  const entryPoints = {core: CORE, 'built-ins': BUILT_INS, ...onDemand}
  const options = {...OPTIONS, entryPoints, outdir: 'parts', outExtension: {'.js': '.cjs'}, format: 'esm'} as const
  // In an ES module, esbuild would wrap `require` in a function of its own.
  const define = {...OPTIONS.define, require: 'REQUIRE'}
  // When it splits, it makes a part for every `import()`, even in code that it drops.
  const {files} = await runEsbuild(PACKAGE_ROOT, ourModules(texts), {...options, define})
  const split = {...options, define, splitting: true, chunkNames: '[hash]'}
  const {outputs} = await runEsbuild(PACKAGE_ROOT, ourModules(texts, new Set(files)), split)
  return {parts: new Map(outputs.map(({path, text}) => [`./${basename(path)}`, toCommonJs(text)])), files}
}

/** A library with all that it needs, or the text in its place, as CommonJS. */
function buildLibrary(name: string, texts: Texts): Promise<Built> {
  const file = name.endsWith('.cjs') ? `./dist/${name}` : name.replace(/^(?=\.)/, './src/system/')
  const shared = name.startsWith('@oclif/') ? [] : SHARED_LIBRARIES.filter((other) => other !== name)
  return runEsbuild(PACKAGE_ROOT, () => {}, {
    ...OPTIONS,
    stdin: {contents: texts[name] ?? `module.exports = require('${file}')`, resolveDir: PACKAGE_ROOT},
    format: 'cjs',
    // oclif looks for it in order to run a plugin's sources, and does without.
    external: ['typescript', ...shared],
    // jsonc-parser's other entry hides its imports from bundlers.
    alias: {'jsonc-parser': 'jsonc-parser/lib/esm/main.js'},
    supported: {'dynamic-import': false},
  })
}

/** Code that runs the module {@link CORE} of `texts`, and holds all that this may go on to load. */
export async function buildInParts(texts: Texts): Promise<Built> {
  const own = await ownParts({
    ...texts,
    [BUILT_INS]: `import '${CORE}'; ${texts[BUILT_INS]}`,
    ...Object.fromEntries(
      Object.entries(ON_DEMAND).map(([name, file]) => [`./${name}.cjs`, `import '${CORE}'; export * from './${file}'`]),
    ),
  })
  const files = [...own.files]
  const [core] = requiredBy(own.parts.get('./core.cjs')!).filter((name) => own.parts.has(name))
  const wanted = new Set([core!])
  const parts: Record<string, string> = {}
  for (const name of wanted) {
    const library = own.parts.has(name) ? undefined : await buildLibrary(name, texts)
    files.push(...(library?.files ?? []))
    parts[name] = library?.code ?? own.parts.get(name)!
    const isPart = (other: string): boolean => (library ? SHARED_LIBRARIES.includes(other) : !Module.isBuiltin(other))
    for (const other of requiredBy(parts[name]).filter(isPart)) wanted.add(other)
  }

  const {[core!]: coreCode, ...lazy} = parts
  const {code} = await libraries.esbuild().transform(
    `(() => {
      const lazy = ${JSON.stringify(lazy)}
      const loaded = {'${core}': {exports: {}}}
      function load(name) {
        if (!loaded[name] && lazy[name] === undefined) return require(name)
        if (!loaded[name]) {
          const module = (loaded[name] = {exports: {}})
          new Function('module', 'exports', 'require', '__dirname', lazy[name])(module, module.exports, load, __dirname)
        }
        return loaded[name].exports
      }
      (function (module, require) {${coreCode}})(loaded['${core}'], load)
    })()`,
    {...MINIFIED, lineLimit: 1000},
  )
  return {code, files}
}
