// Bundles src/ into the chunks that chunks.js lays out, and each package that they import into a vendor file.

import fs from 'node:fs'
import {createRequire, isBuiltin} from 'node:module'
import {dirname, join, relative} from 'node:path'

import esbuild from 'esbuild'

import {chunkOf, OCLIF_IN_CORE} from './chunks.js'
import {deferRequires} from './defer-requires.js'

const require = createRequire(import.meta.url)
const root = dirname(import.meta.dirname)
const OCLIF = dirname(require.resolve('@oclif/core'))
/** Packages that are installed beside us, and those that oclif looks for in a developer's own project. */
const EXTERNAL = /^(?:typescript|pnpapi)$/

/** What cosmiconfig needs for its own search and loaders, which we do not use. env-paths throws where there is no home. */
const UNUSED = ['env-paths', 'import-fresh', 'js-yaml', 'parse-json', 'typescript']

const within = (folder, file) => relative(folder, file).replaceAll('\\', '/')
const source = (contents) => ({stdin: {contents, resolveDir: root}})

/** Changes to oclif's files, each of which must still find its place after an upgrade. */
const OCLIF_PATCHES = {
  // It would create the stdout stream, at 9 ms, for every program. The process guard handles a closed pipe.
  'command.js': [/^process\.stdout\.on\('error'[^]*?^\}\);$/m, ''],
  'cache.js': [
    "require('@oclif/core/package.json').version",
    JSON.stringify(require('@oclif/core/package.json').version),
  ],
  // These would load the rest of oclif for a width, a template engine and a layout that our help does not use.
  'help/formatter.js': [
    /this\.opts = \{ maxWidth: (\S+), \.\.\.opts \};\s*this\.render = (.*);/,
    'this.opts = {...opts, maxWidth: opts.maxWidth ?? $1}; this.render = (text) => $2(text);',
  ],
  'help/index.js': [
    /^( +CommandHelpClass) = (\S+);([^]*?)new this\.CommandHelpClass/m,
    '$1;$3new (this.CommandHelpClass ?? $2)',
  ],
  // Code from a V8 code cache cannot use import().
  'module-loader.js': [/await import\(/g, "await ((url) => require('./project.cjs').importNatively(url, __filename))("],
}

const patchOclif = {
  name: 'patch-oclif',
  setup(build) {
    build.onResolve({filter: /^\.\/project\.cjs$/}, ({path}) => ({path, external: true}))
    build.onLoad({filter: /@oclif.core.lib.*\.js$/}, ({path}) => {
      const patch = OCLIF_PATCHES[within(OCLIF, path)]
      const text = fs.readFileSync(path, 'utf8')
      if (patch && text.replace(...patch) === text) throw new Error(`The patch for ${path} no longer applies.`)
      // Its classes are the bases of ours, so their names must outlast the minifier.
      const classes = [...text.matchAll(/^class (\w+)/gm)].map(
        ([, name]) => `Object.defineProperty(${name}, 'name', {value: '${name}'})`,
      )
      return {contents: [patch ? text.replace(...patch) : text, ...classes].join('\n')}
    })
  },
}

/** The names that a module of ours exports at run time. */
function exportsOf(file) {
  const {metafile} = esbuild.buildSync({entryPoints: [file], format: 'esm', write: false, metafile: true})
  return Object.values(metafile.outputs)[0].exports
}

/** Collects the files of dist/, by name, and the inputs that went into them. */
export class Bundler {
  files = new Map()
  inputs = []
  #vendors = new Map()
  #oclifParts = new Set()
  /** The modules of each chunk that other chunks import, and the one that the patched oclif does. */
  #shared = new Map([
    ['core', new Set()],
    ['project', new Set([join(root, 'src/loader/native.ts')])],
  ])

  constructor(define) {
    this.define = define
  }

  async bundleAll() {
    const chunks = await this.#bundleChunks()
    for (const [name, code] of chunks) await this.#emit(`${name}.cjs`, deferRequires(code))
    const parts = [...this.#oclifParts].map((part) => `'${part}': () => require(${JSON.stringify(join(OCLIF, part))})`)
    const oclif = await this.#build({
      ...source(`module.exports = {${parts}}`),
      plugins: [patchOclif, this.#splitter('oclif')],
    })
    await this.#emit('vendor-oclif.cjs', deferRequires(oclif))
    for (const [name, file] of this.#vendors) {
      await this.#emit(
        name,
        deferRequires(await this.#build({entryPoints: [file], external: UNUSED}), {builtinsOnly: true}),
      )
    }
    await this.#emit(
      'hooks-thread.mjs',
      await this.#build({entryPoints: ['src/loader/hooks-thread.ts'], format: 'esm'}),
    )
    await this.#emit(
      'launch.cjs',
      deferRequires(await this.#build({entryPoints: ['bin/launch.ts'], external: ['./core.cjs']})),
    )
  }

  /** Bundling a chunk shows what it wants from the others, so they are all bundled until that no longer grows. */
  async #bundleChunks() {
    const chunks = new Map()
    const countShared = () => [...this.#shared.values()].reduce((sum, modules) => sum + modules.size, 0)
    for (let before = -1; before !== countShared();) {
      before = countShared()
      for (const name of this.#shared.keys()) {
        const used = new Set(
          [...chunks].flatMap(([other, code]) => (other === name ? [] : code.match(/(?<=\bimport_\w+\.)\w+/g))),
        )
        // A name that two modules of a chunk export is an error here.
        const lines = [...this.#shared.get(name)].sort().map((file) => {
          const names = exportsOf(file).filter((exported) => name !== 'core' || used.has(exported))
          return `export {${names}} from ${JSON.stringify(file)}`
        })
        const entry = [...(name === 'core' ? ["export * from './src/bundle.ts'"] : []), ...lines].join('\n')
        chunks.set(name, await this.#build({...source(entry), plugins: [patchOclif, this.#splitter(name)]}))
      }
    }
    return chunks
  }

  /** Keeps all that does not belong to `chunk` out of it. */
  #splitter(chunk) {
    const route = (file, {path, importer}) => {
      if (file.startsWith(OCLIF)) {
        const part = within(OCLIF, file)
        if (chunk === 'oclif' || (chunk === 'core' && OCLIF_IN_CORE.test(part))) return undefined
        this.#oclifParts.add(part)
        return {path: part, namespace: 'oclif-part'}
      }
      if (file.startsWith(join(root, 'src'))) {
        const home = chunkOf(within(join(root, 'src'), file))
        if (home === chunk) return undefined
        this.#shared.set(home, (this.#shared.get(home) ?? new Set()).add(file))
        return importer === join(root, 'src', 'index.ts')
          ? {path: within(root, file), namespace: 'forward'}
          : {path: `./${home}.cjs`, external: true}
      }
      if (path.startsWith('.')) return undefined
      // oclif and we may use different versions of a package.
      const nested = relative(root, file).split('node_modules').length > 2 ? 'oclif-' : ''
      const name = `vendor-${nested}${path.replace(/\W+/g, '-').replace(/^-/, '')}.cjs`
      this.#vendors.set(name, file)
      return {path: `./${name}`, external: true}
    }
    const setup = (build) => {
      build.onResolve({filter: /./}, async (args) => {
        const {path, kind, resolveDir, pluginData} = args
        if (pluginData || isBuiltin(path)) return undefined
        if (EXTERNAL.test(path) || /^\.\/[\w-]+\.cjs$/.test(path)) return {path, external: true}
        const {path: file, errors} = await build.resolve(path, {kind, resolveDir, pluginData: true})
        return errors.length > 0 ? {errors} : route(file, args)
      })
      build.onLoad({filter: /./, namespace: 'oclif-part'}, ({path}) => ({
        contents: `module.exports = require('./vendor-oclif.cjs')['${path}']()`,
      }))
      // An ES module's exports are all read at once, so a public function of another chunk gets a stand-in.
      build.onLoad({filter: /./, namespace: 'forward'}, ({path}) => {
        const forwards = exportsOf(join(root, path)).map(
          (name) => `export function ${name}(...args) { return real.${name}(...args) }`,
        )
        return {contents: [`import * as real from './${chunkOf(within('src', path))}.cjs'`, ...forwards].join('\n')}
      })
    }
    return {name: 'splitter', setup}
  }

  async #build(options) {
    const {outputFiles, metafile} = await esbuild.build({
      absWorkingDir: root,
      bundle: true,
      write: false,
      metafile: true,
      platform: 'node',
      format: 'cjs',
      target: 'node20.19',
      // jsonc-parser's CommonJS build hides its imports from bundlers.
      mainFields: ['module', 'main'],
      supported: {'dynamic-import': false},
      legalComments: 'none',
      logLevel: 'error',
      define: this.define,
      ...options,
    })
    this.inputs.push(...Object.keys(metafile.inputs))
    return outputFiles[0].text
  }

  /** Top-level names are kept, for stack traces. */
  async #emit(name, code) {
    const shrunk = (
      await esbuild.transform(code, {minify: true, lineLimit: 200, target: 'node20.19', charset: 'ascii'})
    ).code
    this.files.set(name, shrunk)
  }
}
