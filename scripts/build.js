// Builds dist/: one bundle of our code and oclif's, a bundle for each other package, the entry points and the typings.
// docs/architecture.md says why it has this shape.

import {execFileSync} from 'node:child_process'
import {createHash} from 'node:crypto'
import fs from 'node:fs'
import {createRequire, isBuiltin} from 'node:module'
import {dirname, join, relative} from 'node:path'

import esbuild from 'esbuild'

import {deferRequires} from './defer-requires.js'
import {licenceNotices} from './licences.js'

const require = createRequire(import.meta.url)
const root = dirname(import.meta.dirname)
const manifest = require('../package.json')
const output = new Map()
const inputs = []

/** Packages that are small and on the way of most runs, so that a file of their own would only cost time. */
const INLINE = /^(?:@oclif\/core|shlex)(?:\/|$)/
/** Packages that are installed beside us, and the ones that oclif looks for in a developer's own project. */
const EXTERNAL = new Set([...Object.keys(manifest.dependencies), 'typescript', 'pnpapi'])

function sourceDigest() {
  const digest = createHash('sha256')
  const files = ['src', 'bin', 'scripts'].flatMap((folder) =>
    fs.readdirSync(join(root, folder), {recursive: true}).map((name) => join(folder, name)),
  )
  for (const file of [...files.sort(), 'package.json', 'package-lock.json']) {
    if (fs.statSync(join(root, file), {throwIfNoEntry: false})?.isFile())
      digest.update(fs.readFileSync(join(root, file)))
  }
  return digest.digest('hex').slice(0, 12)
}

const define = {SAYER_VERSION: JSON.stringify(manifest.version), SAYER_BUILD: JSON.stringify(sourceDigest())}

async function bundle(entry, options = {}) {
  const {outputFiles, metafile} = await esbuild.build({
    entryPoints: [entry],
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
    define,
    ...options,
  })
  inputs.push(...Object.keys(metafile.inputs))
  return outputFiles[0].text
}

/** Names are kept, for stack traces and because oclif and chai read the names of classes. */
async function shrink(code) {
  const options = {minifyWhitespace: true, minifySyntax: true, lineLimit: 200, target: 'node20.19', charset: 'ascii'}
  const shrunk = (await esbuild.transform(code, options)).code
  // esbuild leaves regular expressions as they are, and the launcher reads these files as latin1.
  return shrunk.replace(/[^\0-\x7f]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

/** Gives each package a file of its own under dist/vendor, and notes it in `vendors`. */
function vendorPlugin(vendors) {
  return {
    name: 'vendor',
    setup(build) {
      build.onResolve({filter: /^[^./]/}, async ({path, kind, resolveDir, pluginData}) => {
        if (pluginData || kind === 'entry-point' || isBuiltin(path) || INLINE.test(path)) return undefined
        if (EXTERNAL.has(path)) return {path, external: true}
        const {path: file, errors} = await build.resolve(path, {kind, resolveDir, pluginData: true})
        if (errors.length > 0) return {errors}
        // oclif and we may use different versions of a package.
        const nested = relative(root, file).split('node_modules').length > 2 ? 'oclif-' : ''
        const name = `./vendor/${nested}${path.replace(/\W+/g, '-')}.cjs`
        vendors.set(name, file)
        return {path: name, external: true}
      })
      // oclif imports plugins by URL, which code from a V8 code cache cannot do for itself.
      build.onLoad({filter: /@oclif.core.lib.module-loader\.js$/}, ({path}) => {
        const native = JSON.stringify(join(root, 'src/host/modules/native.ts'))
        const source = fs.readFileSync(path, 'utf8')
        return {
          contents: source.replaceAll(
            'await import(',
            `await (url => require(${native}).importNatively(url, __filename))(`,
          ),
        }
      })
    },
  }
}

async function buildCode() {
  const vendors = new Map()
  const core = await bundle('src/bundle.ts', {plugins: [vendorPlugin(vendors)]})
  // esbuild numbers a name that is used twice, and these two are the base classes that authors see.
  output.set('core.cjs', (await shrink(deferRequires(core))).replace(/\b(Command|Help)\d+=\s*class\b/g, '$& $1'))
  output.set('launch.cjs', await shrink(deferRequires(await bundle('bin/launch.ts'))))
  output.set('inspector.cjs', "require('./launch.cjs').launch().inspect()\n")
  for (const [name, file] of vendors) {
    const code = await bundle(file, {external: ['typescript']})
    output.set(name, await shrink(deferRequires(code, {builtinsOnly: true})))
  }
}

/** Each subpath gets a CommonJS and an ES entry. Both defer to a copy of the package that is already running. */
function buildEntries() {
  const {modules} = require('../dist/core.cjs')
  for (const [specifier, exports] of Object.entries(modules)) {
    const name = specifier.split('/')[1] ?? 'index'
    const pick = (load) => `(globalThis[Symbol.for('sayer.running')] ?? ${load}('./core.cjs').modules)['${specifier}']`
    const names = Object.keys(exports).join(', ')
    const load = "process.getBuiltinModule('node:module').createRequire(import.meta.url)"
    const typings = name === 'index' ? './types/index.js' : `./types/${name}/index.js`
    output.set(`${name}.cjs`, `const {${names}} = ${pick('require')}\nmodule.exports = {${names}}\n`)
    output.set(`${name}.mjs`, `export const {${names}} = ${pick(load)}\n`)
    for (const ending of ['cts', 'mts']) output.set(`${name}.d.${ending}`, `export * from '${typings}'\n`)
  }
}

function write() {
  for (const [name, text] of output) {
    fs.mkdirSync(dirname(join(root, 'dist', name)), {recursive: true})
    fs.writeFileSync(join(root, 'dist', name), text)
  }
  output.clear()
}

const stamp = join(root, 'dist', 'build.txt')
if (!fs.existsSync(stamp) || fs.readFileSync(stamp, 'utf8') !== define.SAYER_BUILD) {
  fs.rmSync(join(root, 'dist'), {recursive: true, force: true})
  await buildCode()
  write()
  buildEntries()
  output.set('types/package.json', '{"type": "commonjs"}\n')
  output.set('THIRD-PARTY-LICENSES.txt', licenceNotices(root, inputs))
  write()
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '-p', 'scripts/tsconfig.typings.json'], {
    cwd: root,
    stdio: ['ignore', 2, 2],
  })
  fs.writeFileSync(stamp, define.SAYER_BUILD)
}
