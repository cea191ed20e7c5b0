// The esbuild configuration. A dependency stays outside the bundles, and any other package that they import is copied.

import fs from 'node:fs'
import {createRequire} from 'node:module'
import {dirname, join} from 'node:path'
import {pathToFileURL} from 'node:url'

import esbuild from 'esbuild'

const root = dirname(import.meta.dirname)
const require = createRequire(import.meta.url)
const {dependencies} = require('../package.json')

/** The files of dist/ that are loaded by name. esbuild adds one for each `import()`, and those that they share. */
const ENTRY_POINTS = {
  'own-index': 'src/index.ts',
  'own-host': 'src/host/index.ts',
  'own-testing': 'src/testing/index.ts',
  'bundle-command': 'src/bundling/command.ts',
  compiler: 'src/loader/compiler.ts',
  'hand-over': 'src/app/hand-over.ts',
  inspector: 'src/discovery/inspector.ts',
  preload: 'src/loader/preload.ts',
  surveyor: 'src/bundling/surveyor.ts',
  ...require('../src/system/on-demand.json'),
}

/** A run loads these in turn, as far as it needs. */
const STAGES = ['src/index.ts', 'src/host/read-setup.ts', 'src/loader/index.ts']

const COMMON = {
  absWorkingDir: root,
  outdir: 'dist',
  outExtension: {'.js': '.cjs'},
  platform: 'node',
  format: 'cjs',
  target: 'node20.19',
  minify: true,
  lineLimit: 200,
  legalComments: 'none',
  metafile: true,
  logLevel: 'error',
}
const BUNDLE = {...COMMON, bundle: true, external: [...Object.keys(dependencies), '*.cjs']}
// Code that comes from a V8 code cache cannot use `import()`.
const BY_REQUIRE = {supported: {'dynamic-import': false}}

/** The files that `entry` imports, directly or not, but not lazily. */
function reach(entry, inputs) {
  const files = new Set([entry])
  for (const file of files) {
    for (const {path, kind, external} of inputs[file].imports)
      if (kind === 'import-statement' && !external) files.add(path)
  }
  return [...files]
}

/**
 * esbuild makes a file for each set of entry points that share some code, which would cut a stage into dozens. So an
 * entry point that uses part of a stage imports all of it. That takes 5% off a warm run.
 */
function wholeStages({inputs, outputs}) {
  const stages = STAGES.map((stage) => reach(stage, inputs))
  const stageOf = (file) => stages.findIndex((files) => files.includes(file))
  const entries = Object.values(outputs).flatMap(({entryPoint}) => entryPoint ?? [])
  function load({path}) {
    const entry = entries.find((name) => join(root, name) === path)
    if (!entry) return undefined
    const last = Math.max(0, ...reach(entry, inputs).map(stageOf))
    const others = STAGES.slice(0, last + 1).filter((stage) => stage !== entry)
    const imports = others.map((stage) => `import ${JSON.stringify(join(root, stage))};`)
    return {contents: imports.join('') + fs.readFileSync(path, 'utf8'), loader: 'ts'}
  }
  return {name: 'whole-stages', setup: (build) => build.onLoad({filter: /\.ts$/}, load)}
}

/**
 * esbuild ends a file in one list of exports, and for CommonJS makes two getters of each. We export no variable, so a
 * plain object does the same. That takes 5% off a warm run on Node 24, mostly by sparing it a garbage collection.
 */
function plainExports() {
  function load({path}) {
    const [, code, list = ''] = /^([^]*?)(?:\bexport(\{[\w$,\s]*\});\s*)?$/.exec(fs.readFileSync(path, 'utf8'))
    return {
      contents: `'use strict';${code}${list && `module.exports=${list.replace(/([\w$]+)\s+as\s+([\w$]+)/g, '$2:$1')}`}`,
    }
  }
  return {name: 'plain-exports', setup: (build) => build.onLoad({filter: /./}, load)}
}

/** wrap-ansi reads one table of ansi-styles. The rest of that package would add 2 kB to every app's bundle. */
async function onlyAnsiCodes() {
  const {codes} = (await import(pathToFileURL(createRequire(require.resolve('wrap-ansi')).resolve('ansi-styles'))))
    .default
  const contents = `export default {codes: new Map(${JSON.stringify([...codes])})}`
  return {
    name: 'only-ansi-codes',
    setup: (build) => build.onLoad({filter: /ansi-styles.index\.js$/}, () => ({contents})),
  }
}

/** esbuild splits only ES modules, and Node starts CommonJS sooner, so a second step converts them. */
async function bundleSource(define) {
  const options = {...BUNDLE, entryPoints: ENTRY_POINTS, format: 'esm', splitting: true, outdir: 'dist/esm'}
  // In an ES module, esbuild would wrap `require` in a function that other bundlers cannot see through.
  options.define = {...define, require: 'REQUIRE'}
  const {metafile} = await esbuild.build({...options, write: false})
  const split = await esbuild.build({...options, plugins: [wholeStages(metafile)]})
  const entryPoints = Object.keys(split.metafile.outputs)
  await esbuild.build({...COMMON, ...BY_REQUIRE, entryPoints, define: {REQUIRE: 'require'}, plugins: [plainExports()]})
  fs.rmSync(join(root, 'dist/esm'), {recursive: true})
  return split
}

/** Write the code of dist/. Gives what esbuild says of each file that it has written. */
export async function bundleAll(define) {
  const alone = {
    launch: 'bin/launch.ts',
    shlex: 'shlex',
    'mcp-sdk': 'src/mcp/sdk.ts',
    'wide-text': 'src/system/wide-text.ts',
  }
  const alias = {sayer: './index.cjs', 'sayer/host': './host.cjs'}
  const builds = await Promise.all([
    bundleSource(define),
    esbuild.build({...BUNDLE, entryPoints: alone, define, plugins: [await onlyAnsiCodes()]}),
    esbuild.build({...BUNDLE, ...BY_REQUIRE, entryPoints: {'built-ins': 'plugins/index.ts'}, alias}),
    esbuild.build({
      ...BUNDLE,
      entryPoints: ['src/loader/hooks-thread.ts'],
      format: 'esm',
      outExtension: {'.js': '.mjs'},
    }),
  ])
  return builds.flatMap(({metafile}) => Object.entries(metafile.outputs))
}
