// Builds dist/: the bundles, the entry points and the typings. docs/architecture.md says why it has this shape.

import {execFileSync} from 'node:child_process'
import {createHash} from 'node:crypto'
import fs from 'node:fs'
import {createRequire} from 'node:module'
import {dirname, join} from 'node:path'

import {Bundler} from './bundle.js'
import {licenceNotices} from './licences.js'

const require = createRequire(import.meta.url)
const root = dirname(import.meta.dirname)
const dist = join(root, 'dist')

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

function write(name, text) {
  fs.mkdirSync(dirname(join(dist, name)), {recursive: true})
  // 'wx', so that a chunk and an entry point cannot share a name.
  fs.writeFileSync(join(dist, name), text, {flag: 'wx'})
}

/** Each subpath gets a CommonJS and an ES entry. Both defer to a copy of the package that is already running. */
function writeEntries() {
  for (const [specifier, exports] of Object.entries(require('../dist/core.cjs').modules)) {
    const name = specifier.split('/')[1] ?? 'index'
    const pick = (load) =>
      `(globalThis[Symbol.for('sayer.running')] ?? ${load}('./launch.cjs').loadCore().modules)['${specifier}']`
    const names = Object.keys(exports).join(', ')
    const load = "process.getBuiltinModule('node:module').createRequire(import.meta.url)"
    const typings = name === 'index' ? './types/index.js' : `./types/${name}/index.js`
    write(`${name}.cjs`, `const {${names}} = ${pick('require')}\nmodule.exports = {${names}}\n`)
    write(`${name}.mjs`, `export const {${names}} = ${pick(load)}\n`)
    for (const ending of ['cts', 'mts']) write(`${name}.d.${ending}`, `export * from '${typings}'\n`)
  }
  const folder = 'decodeURIComponent(new URL(import.meta.url).search.slice(1))'
  write('preload.mjs', `import launcher from './launch.cjs'\nlauncher.loadCore().preload(${folder})\n`)
  write('inspector.cjs', "require('./launch.cjs').launch().inspect()\n")
}

function writeTypings() {
  const tsc = [require.resolve('typescript/bin/tsc'), '-p', 'scripts/tsconfig.typings.json']
  execFileSync(process.execPath, tsc, {cwd: root, stdio: ['ignore', 2, 2]})
  // Typings that are CommonJS can be both required and imported.
  write('types/package.json', '{"type": "commonjs"}\n')
}

const build = sourceDigest()
const stamp = join(dist, 'build.txt')
if (!fs.existsSync(stamp) || fs.readFileSync(stamp, 'utf8') !== build) {
  const bundler = new Bundler({
    SAYER_VERSION: JSON.stringify(require('../package.json').version),
    SAYER_BUILD: JSON.stringify(build),
  })
  await bundler.bundleAll()
  fs.rmSync(dist, {recursive: true, force: true})
  for (const [name, text] of bundler.files) write(name, text)
  write('THIRD-PARTY-LICENSES.txt', licenceNotices(root, bundler.inputs))
  writeEntries()
  execFileSync(process.execPath, [join(root, 'scripts', 'warm-up.cjs')])
  writeTypings()
  write('build.txt', build)
}
