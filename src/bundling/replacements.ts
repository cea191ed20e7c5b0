// The parts of Sayer that a bundle does without. esbuild drops what no code refers to, but these are reached through
// settings, which it cannot see through.

import {sep} from 'node:path'

import {SayerBaseCommand} from '../commands/base-command.js'
import {EVERYDAY_MEMBERS} from '../commands/oclif-members.js'
import {versionOfPackageAt} from '../declarations/package-version.js'
import {SayerHelp} from '../help/sayer-help.js'
import {hasNode, keyOf, type AnyNode} from '../loader/syntax.js'
import * as libraries from '../system/libraries.js'
import type {BuiltApp} from './app-build.js'
import type {AppUses} from './app-uses.js'
import {filesIn} from './esbuild.js'
import type {Survey} from './surveyor.js'

/** The texts of modules, in place of a specifier or of a file from the package's root. */
export type Replacements = Readonly<Record<string, string>>

const absent = (name: string, why: string): string => `export function ${name}() { throw new Error("${why}") }`

const ALWAYS: Replacements = {
  'src/discovery/app-folders.ts': "export * from './src/bundling/packed-folders.ts'",
  'src/host/read-setup.ts': absent('CommandFiles', 'A bundle loads no files.'),
  'src/host/unheeded-setup.ts':
    "export const unheededOption = () => {}, unusedDefaults = () => [], hintAtStrayPlugins = () => ''",
  'src/app/host-options.ts': 'export function hostParams() {} export function readHostOptions() {}',
  'src/params/other-parsers.ts': 'export function ourNameFor() {}',
  'src/system/yarn.ts': "export const hintAtYarn = () => '', locateByYarn = () => {}",
  'src/host/newcomer.ts': absent('lookAtNewcomer', 'A bundle has no plugins.'),
  // Our look for questions has signs of its own, and this table has 7 kB.
  '@inquirer/figures': "export default new Proxy({}, {get: () => ''})",
  // Inquirer wraps and measures text with ports of the two libraries that help uses.
  'fast-string-width': "export default require('./wide-text.cjs').stringWidth",
  'fast-wrap-ansi': "export const {wrapAnsi} = require('./wide-text.cjs')",
}

/** jsonc-parser's parser alone. One of its entries hides its imports from bundlers, and the other adds 3 kB of tables. */
function jsoncParser(): string {
  const names = Array.from({length: 17}, (_, code) => libraries.jsoncParser().printParseErrorCode(code))
  return `export {parseTree, visit} from 'jsonc-parser/lib/esm/impl/parser.js'
    export const printParseErrorCode = (code) => ${JSON.stringify(names)}[code]`
}

/** `'sayer'` for the built-in `completion`, which needs one member of `types`: see `sayer-imports.ts`. */
const FOR_COMPLETION = `export * from './src/index.ts'
  import {choice} from './src/params/types/words.ts'
  export const types = {choice}`

/** The exports and settings that ask a question. */
const ASKING = ['prompt', 'confirm', 'select', 'multiselect', 'passwordOption', 'confirmationOption']

const NEEDS_OCLIF = "This needs oclif. Add import '@oclif/core', and bundle it again."
const WITHOUT_OCLIF: Replacements = {
  '@oclif/core/command': 'exports.Command = class {}',
  '@oclif/core/help': 'exports.Help = class {}',
  'src/oclif/config.ts': absent('buildConfig', NEEDS_OCLIF),
  'src/oclif/run.ts': '',
  'src/tree/oclif-lookup.ts': 'export function findOclifAlias() {}',
  'src/tree/oclif-step.ts': 'export function oclifStep() {}',
  'src/tree/oclif-template.ts': 'export const render = (text) => text',
  'src/commands/parse-own-flags.ts': absent('parseOwnFlags', NEEDS_OCLIF),
  'src/commands/describe-oclif.ts': absent('describeOclif', NEEDS_OCLIF),
  'src/app/under-oclif.ts': absent('runUnderOclif', 'A bundled command runs only in its app.'),
}

const WITHOUT_OCLIF_FLAGS: Replacements = {
  'src/commands/oclif-flags.ts': ['toOclifParam', 'toOclifFlags', 'toOclifArgs', 'staticsForOclif']
    .map((name) => absent(name, NEEDS_OCLIF))
    .join('\n'),
}

/** The members that one of our classes leaves to oclif's. */
function membersLeftTo(theirs: object, ours: object, fields: readonly string[]): string[] {
  const names = [...fields]
  for (let level = theirs; level !== Object.prototype; level = Object.getPrototypeOf(level) as object)
    names.push(...Object.getOwnPropertyNames(level))
  return names.filter((name) => !Object.hasOwn(ours, name) && !(name in EVERYDAY_MEMBERS))
}

/** oclif is several times the size of all the rest, so it goes in only if the app's code uses it. */
function needsOclif(app: BuiltApp, {words}: AppUses, used: ReadonlySet<string>): boolean {
  if (filesIn(app).some((file) => file.includes(`@oclif${sep}core${sep}`))) return true
  if ([...words].some((word) => word.startsWith('@oclif/core'))) return true
  const inherited: string[] = []
  if (used.has('SayerBaseCommand')) {
    const {prototype} = libraries.oclifCommand().Command
    inherited.push(...membersLeftTo(prototype, SayerBaseCommand.prototype, ['debug']), 'parse')
  }
  if (used.has('SayerHelp')) {
    const {prototype} = libraries.oclifHelp().Help
    inherited.push(...membersLeftTo(prototype, SayerHelp.prototype, ['render', 'indentSpacing', 'CommandHelpClass']))
  }
  function isUse(node: AnyNode): boolean {
    if (node.type !== 'MemberExpression') return false
    const isOfThis = node.object.type === 'ThisExpression' || node.object.type === 'Super'
    return ['runCommand', 'runHook', ...(isOfThis ? inherited : [])].includes(keyOf(node)!)
  }
  return [...app.files.values()].some(({tree, mayHoldCommands}) => mayHoldCommands && hasNode(tree!, isUse))
}

/** The texts that stand in for some of our modules and libraries in the bundle of an app. */
export function replacementsFor(
  entry: string,
  {builtins, folders}: Survey,
  app: BuiltApp,
  uses: AppUses,
): Replacements {
  const {members, words} = uses
  const used = members.get('index') ?? new Set()
  const servesTools = builtins.includes('mcp') || members.get('host')?.has('serveMcp')
  const version = versionOfPackageAt(entry)
  const hasOclif = needsOclif(app, uses, used)
  return {
    ...ALWAYS,
    'jsonc-parser': jsoncParser(),
    'src/declarations/package-version.ts': version
      ? `export const packageVersion = () => ${JSON.stringify(version)}`
      : absent('packageVersion', 'This program has no version.'),
    './built-ins.cjs': `export {${[...new Set(['completion', ...builtins])].join()}} from './plugins/index.ts'`,
    ...(builtins.every((name) => name === 'completion') && {sayer: FOR_COMPLETION}),
    ...(!ASKING.some((word) => words.has(word)) && {'@inquirer/core': ''}),
    ...(!servesTools && {'src/app/answer-call.ts': absent('answerCall', 'This program serves no tools.')}),
    ...(folders.every(({module}) => module === undefined) && {
      'src/bundling/packed-module.ts': 'export function packedModule() {}',
      'src/discovery/module-commands.ts': '',
    }),
    ...(!hasOclif && WITHOUT_OCLIF),
    ...(!hasOclif && !used.has('SayerBaseCommand') && WITHOUT_OCLIF_FLAGS),
  }
}
