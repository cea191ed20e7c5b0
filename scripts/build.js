// Builds dist/: the bundles, the entry points and the typings. docs/architecture.md says why it has this shape.

import {execFileSync} from 'node:child_process'
import {createHash} from 'node:crypto'
import fs from 'node:fs'
import {createRequire} from 'node:module'
import {dirname, join} from 'node:path'

import {bundleAll} from './bundle.js'
import {licencesOfCopies, toNotices} from './licences.js'

const require = createRequire(import.meta.url)
const root = dirname(import.meta.dirname)
const dist = join(root, 'dist')
const {version} = require('../package.json')

function sourceDigest() {
  const digest = createHash('sha256')
  const files = ['src', 'bin', 'plugins', 'scripts'].flatMap((folder) =>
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
  fs.writeFileSync(join(dist, name), text)
}

/** Each subpath gets a CommonJS and an ES entry. Both defer to a copy of the package that is already running. */
function writeEntries() {
  for (const [specifier, name] of Object.entries({sayer: 'index', 'sayer/host': 'host', 'sayer/testing': 'testing'})) {
    const names = Object.keys(require(`../dist/own-${name}.cjs`)).join(', ')
    const running = (load) =>
      `globalThis[Symbol.for('sayer.running')]?.['${specifier}'] ?? ${load}('./own-${name}.cjs')`
    const typings = name === 'index' ? './types/index.js' : `./types/${name}/index.js`
    write(`${name}.cjs`, `${IN_ES_BUNDLE}\nconst {${names}} = ${running('require')}\nmodule.exports = {${names}}\n`)
    // Node would first scan an imported CommonJS file for its names, but a bundler cannot follow `createRequire`.
    const load = "process.getBuiltinModule('node:module').createRequire(import.meta.url)"
    const more = name === 'testing' ? 'SayerTestClient.console = console\n' : ''
    write(`${name}.mjs`, `${CHECK_NODE}\nexport const {${names}} = ${running(load)}\n${more}`)
    write(`${name}.bundler.mjs`, `import all from './${name}.cjs'\nexport const {${names}} = all\n`)
    for (const ending of ['cts', 'mts']) write(`${name}.d.${ending}`, `export * from '${typings}'\n`)
  }
}

function writeTypings() {
  const tsc = [require.resolve('typescript/bin/tsc'), '-p', 'scripts/tsconfig.typings.json']
  execFileSync(process.execPath, tsc, {cwd: root, stdio: ['ignore', 2, 2]})
  write('register.d.cts', 'export {}\n')
  // Typings that are CommonJS can be both required and imported.
  write('types/package.json', '{"type": "commonjs"}\n')
}

// Bundled into an ES module, CommonJS has no `require` for Node's own modules. Bundlers then look for a global one.
const IN_ES_BUNDLE =
  "'use strict'; if (typeof __dirname === 'undefined') globalThis.require ??= process.getBuiltinModule;"

// An app with its commands in code runs on some unsupported versions, so only one that cannot load it is stopped.
const CHECK_NODE = `if (!process.getBuiltinModule) {\n${fs.readFileSync(join(root, 'bin/check-node.cjs'), 'utf8')}}`

const build = sourceDigest()
const stamp = join(dist, 'build.txt')
if (!fs.existsSync(stamp) || fs.readFileSync(stamp, 'utf8') !== build) {
  fs.rmSync(dist, {recursive: true, force: true})
  const constants = {
    SAYER_VERSION: JSON.stringify(version),
    SAYER_BUILD: JSON.stringify(build),
    SAYER_IS_BUNDLE: 'false',
  }
  const copies = licencesOfCopies(root, await bundleAll(constants))
  write('licences.json', JSON.stringify(copies))
  write('THIRD-PARTY-LICENSES.txt', toNotices(Object.values(copies).flat()))
  writeEntries()
  writeTypings()
  write('build.txt', build)
}
