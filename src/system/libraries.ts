// Every library that code which cannot wait for `import()` loads on first use. None may join the start-up path.

import {PACKAGE_ROOT} from './installation.js'

/** `require`, hidden from bundlers. An app with its commands in code has no use for a compiler. */
function installed(name: string): unknown {
  return process.getBuiltinModule('node:module').createRequire(`${PACKAGE_ROOT}/`)(name)
}

type Exports = Readonly<Record<string, unknown>>

const LIBRARIES = {
  '@inquirer/select': () => require('@inquirer/select') as typeof import('@inquirer/select'),
  '@oclif/core/command': () => require('@oclif/core/command') as typeof import('@oclif/core/command'),
  '@oclif/core/help': () => require('@oclif/core/help') as typeof import('@oclif/core/help'),
  chalk: () => require('chalk') as typeof import('chalk'),
  'cross-spawn': () => require('cross-spawn') as typeof import('cross-spawn'),
  'signal-exit': () => require('signal-exit') as typeof import('signal-exit'),
  tinyglobby: () => require('tinyglobby') as typeof import('tinyglobby'),
  'fastest-levenshtein': () => require('fastest-levenshtein') as typeof import('fastest-levenshtein'),

  // Files of `dist/`. The first two are copies of ES modules: see docs/security.md.
  shlex: () => require('./shlex.cjs') as typeof import('shlex'),
  'wide-text': () => require('./wide-text.cjs') as typeof import('../terminal/wide-text.js'),
  sayer: () => require('./own-index.cjs') as Exports,
  'sayer/host': () => require('./own-host.cjs') as Exports,
  'sayer/testing': () => require('./own-testing.cjs') as Exports,
  compiler: (): unknown => require('./compiler.cjs') as unknown,
  'built-ins': () => require('./built-ins.cjs') as {default: Exports},

  // Its public entry would first run ./.config/config.js, as its own settings. So its version is pinned.
  cosmiconfig: () => installed('cosmiconfig/dist/Explorer.js') as typeof import('cosmiconfig/dist/Explorer.js'),
  'mcp-sdk': () => installed('./dist/mcp-sdk.cjs'),
  dotenv: () => installed('dotenv') as typeof import('dotenv'),
  semver: () => installed('semver') as typeof import('semver'),
  'es-module-lexer': () => installed('es-module-lexer') as typeof import('es-module-lexer'),
  'get-tsconfig': () => installed('get-tsconfig') as typeof import('get-tsconfig'),
  'jsonc-parser': () => installed('jsonc-parser') as typeof import('jsonc-parser'),
}

type Libraries = {[Name in keyof typeof LIBRARIES]: ReturnType<(typeof LIBRARIES)[Name]>}

const loaded: Partial<Libraries> = {}

/** A library, loaded on first use. */
export function library<Name extends keyof Libraries>(name: Name): Libraries[Name] {
  return (loaded[name] ??= LIBRARIES[name]() as Libraries[Name])
}
