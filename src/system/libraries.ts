// Every library that code which cannot wait for `import()` loads on first use. None may join the start-up path.
// Each has a function of its own, so that a bundle holds only those that its code can reach.

import {PACKAGE_ROOT} from './installation.js'
import {mainRealm} from './realm.js'

/** `require`, hidden from bundlers. An app with its commands in code has no use for a compiler. */
function installed(name: string): unknown {
  return mainRealm().process.getBuiltinModule('node:module').createRequire(`${PACKAGE_ROOT}/`)(name)
}

/* @__NO_SIDE_EFFECTS__ */
function once<Library>(load: () => unknown): () => Library {
  let loaded: Library | undefined
  return () => (loaded ??= load() as Library)
}

type Exports = Readonly<Record<string, unknown>>

export const inquirer = once<typeof import('@inquirer/core')>(() => require('@inquirer/core'))
export const inquirerCheckbox = once<typeof import('@inquirer/checkbox')>(() => require('@inquirer/checkbox'))
export const inquirerSelect = once<typeof import('@inquirer/select')>(() => require('@inquirer/select'))
export const oclifCommand = once<typeof import('@oclif/core/command')>(() => require('@oclif/core/command'))
export const oclifHelp = once<typeof import('@oclif/core/help')>(() => require('@oclif/core/help'))
export const chalk = once<typeof import('chalk')>(() => require('chalk'))
export const crossSpawn = once<typeof import('cross-spawn')>(() => require('cross-spawn'))
export const signalExit = once<typeof import('signal-exit')>(() => require('signal-exit'))
export const levenshtein = once<typeof import('fastest-levenshtein')>(() => require('fastest-levenshtein'))

// Files of `dist/`. The first two are copies of ES modules: see docs/security.md.
export const shlex = once<typeof import('shlex')>(() => require('./shlex.cjs'))
export const wideText = once<typeof import('./wide-text.js')>(() => require('./wide-text.cjs'))
export const ownIndex = once<Exports>(() => require('./own-index.cjs'))
export const ownHost = once<Exports>(() => require('./own-host.cjs'))
export const ownTesting = once<Exports>(() => require('./own-testing.cjs'))
export const compiler = once<unknown>(() => require('./compiler.cjs'))
export const builtIns = once<Readonly<Record<string, () => unknown>>>(() => require('./built-ins.cjs'))

// Parts of our own code. `on-demand.json` names their sources, for our build and for `sayer bundle`.
export const describeOclif = once<unknown>(() => require('./describe-oclif.cjs'))
export const helpLayout = once<unknown>(() => require('./help-layout.cjs'))
export const oclifFlags = once<unknown>(() => require('./oclif-flags.cjs'))
export const openFiles = once<unknown>(() => require('./open-files.cjs'))
export const otherParsers = once<unknown>(() => require('./other-parsers.cjs'))
export const progress = once<unknown>(() => require('./progress.cjs'))
export const table = once<unknown>(() => require('./table.cjs'))

// Only our own bundler can take these in.
export const mcpSdk = once<unknown>(() =>
  SAYER_IS_BUNDLE ? require('./mcp-sdk.cjs') : installed('./dist/mcp-sdk.cjs'),
)
export const jsonFaults = once<typeof import('./json-faults.js')>(() =>
  SAYER_IS_BUNDLE ? require('./json-faults.js') : installed('jsonc-parser'),
)

/** Its public entry would first run ./.config/config.js, as its own settings. So its version is pinned. */
export const cosmiconfig = once<typeof import('cosmiconfig/dist/Explorer.js')>(() =>
  installed('cosmiconfig/dist/Explorer.js'),
)
export const jsoncParser = once<typeof import('jsonc-parser')>(() => installed('jsonc-parser'))
export const dotenv = once<typeof import('dotenv')>(() => installed('dotenv'))
export const semver = once<typeof import('semver')>(() => installed('semver'))
export const tinyglobby = once<typeof import('tinyglobby')>(() => installed('tinyglobby'))
export const getTsconfig = once<typeof import('get-tsconfig')>(() => installed('get-tsconfig'))
export const acorn = once<typeof import('acorn')>(() => installed('acorn'))
export const acornWalk = once<typeof import('acorn-walk')>(() => installed('acorn-walk'))
export const acornImportPhases = once<typeof import('acorn-import-phases').default>(() =>
  installed('acorn-import-phases'),
)
export const commonJsLexer = once<typeof import('cjs-module-lexer')>(() => installed('cjs-module-lexer'))
export const esbuild = once<typeof import('esbuild')>(() => installed('esbuild'))

export const moduleLexer = once<typeof import('es-module-lexer')>(() => {
  try {
    const lexer = installed('es-module-lexer') as typeof import('es-module-lexer')
    lexer.parse('')
    return lexer
  } catch {
    // WebAssembly is off under `--jitless`, and has no room under `ulimit -v`. This build takes 50 ms more to load.
    return installed('es-module-lexer/js')
  }
})
