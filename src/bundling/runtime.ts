// What of Sayer goes into an app's bundle: only what that app can reach.

import {readFileSync} from 'node:fs'
import {join, posix, sep} from 'node:path'

import {SayerBaseCommand} from '../commands/base-command.js'
import {EVERYDAY_MEMBERS} from '../commands/oclif-members.js'
import {versionOfPackageAt} from '../declarations/package-version.js'
import {SayerHelp} from '../help/sayer-help.js'
import {PACKAGE_ROOT} from '../system/installation.js'
import * as libraries from '../system/libraries.js'
import type {BuiltApp} from './app-code.js'
import type {Built} from './esbuild.js'
import {buildInParts, BUILT_INS, CORE} from './runtime-parts.js'
import type {Survey} from './survey.js'

const ENTRY_POINTS = {index: './src/index.ts', host: './src/host/index.ts', testing: './src/testing/index.ts'}

const absent = (name: string, why: string): string => `export function ${name}() { throw new Error("${why}") }`

/** `'sayer'` for the built-in `completion`, which needs one member of `types`: see `used-types.ts`. */
const FOR_COMPLETION = `export * from './src/index.ts'
  import {choice} from './src/params/types/words.ts'
  export const types = {choice}`

const NEEDS_OCLIF = "This needs oclif. Add import '@oclif/core', and bundle it again."
const WITHOUT_OCLIF = {
  '@oclif/core/command': 'exports.Command = class {}',
  '@oclif/core/help': 'exports.Help = class {}',
  'src/oclif/config.ts': absent('buildConfig', NEEDS_OCLIF),
  'src/commands/parse-own-flags.ts': absent('parseOwnFlags', NEEDS_OCLIF),
  'src/commands/describe-oclif.ts': absent('describeOclif', NEEDS_OCLIF),
  'src/app/under-oclif.ts': absent('runUnderOclif', 'A bundled command runs only in its app.'),
}

const WITHOUT_OCLIF_FLAGS = {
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

/** oclif is several times the size of all the rest, so it goes in only if the app's code seems to use it. */
function usesOclif({files, ownTexts, mentions}: BuiltApp, used: readonly string[]): boolean {
  if (files.some((file) => file.includes(`@oclif${sep}core${sep}`)) || mentions(/@oclif\/core/)) return true
  const members: string[] = []
  if (used.includes('SayerBaseCommand')) {
    const {prototype} = libraries.oclifCommand().Command
    members.push(...membersLeftTo(prototype, SayerBaseCommand.prototype, ['debug']), 'parse')
  }
  if (used.includes('SayerHelp')) {
    const {prototype} = libraries.oclifHelp().Help
    members.push(...membersLeftTo(prototype, SayerHelp.prototype, ['render', 'indentSpacing', 'CommandHelpClass']))
  }
  const use = new RegExp(`\\.run(?:Command|Hook)\\b|\\b(?:this|super)\\.(?:${members.join('|') || '$^'})\\b`)
  return ownTexts.some((text) => use.test(text))
}

/** The texts that stand in for some of our modules and libraries. */
function replacements(entry: string, {builtins}: Survey, app: BuiltApp): Record<string, string> {
  const servesTools = builtins.includes('mcp') || app.used('host').includes('serveMcp')
  const version = versionOfPackageAt(entry)
  const needsOclif = usesOclif(app, app.used('index'))
  return {
    'src/discovery/app-folders.ts': "export * from './src/bundling/packed-folders.ts'",
    'src/host/read-setup.ts': absent('CommandFiles', 'A bundle loads no files.'),
    'src/host/unheeded-setup.ts':
      "export const unheededOption = () => {}, unusedDefaults = () => [], hintAtStrayPlugins = () => ''",
    'src/app/host-options.ts': 'export function hostParams() {} export function readHostOptions() {}',
    'src/system/yarn.ts': "export const hintAtYarn = () => '', locateByYarn = () => {}",
    'src/host/newcomer.ts': absent('warnOfNewcomer', 'A bundle has no plugins.'),
    'src/declarations/package-version.ts': version
      ? `export const packageVersion = () => ${JSON.stringify(version)}`
      : absent('packageVersion', 'This program has no version.'),
    [BUILT_INS]: `export {${[...new Set(['completion', ...builtins])].join()}} from './plugins/index.ts'`,
    // Our look for questions has signs of its own, and this table has 7 kB.
    '@inquirer/figures': "module.exports = new Proxy({}, {get: () => ''})",
    // Inquirer wraps and measures text with ports of the two libraries that help uses.
    'fast-string-width': "module.exports = require('./wide-text.cjs').stringWidth",
    'fast-wrap-ansi': "module.exports = require('./wide-text.cjs')",
    ...(builtins.every((name) => name === 'completion') && {sayer: FOR_COMPLETION}),
    // These are reached through settings, which esbuild cannot see through.
    ...(!app.mentions(/prompt|confirm|select|passwordOption/) && {'@inquirer/core': ''}),
    ...(!app.mentions(/JsonParam|\.json\(/) && {'./json-faults.js': ''}),
    ...(!servesTools && {'src/app/answer-call.ts': absent('answerCall', 'This program serves no tools.')}),
    ...(!needsOclif && WITHOUT_OCLIF),
    ...(!needsOclif && !app.used('index').includes('SayerBaseCommand') && WITHOUT_OCLIF_FLAGS),
  }
}

/** The statement that takes an export of an entry point from the file that has it, so that no other comes along. */
function importOf(name: string, entryPoint: string): string {
  const statement = new RegExp(`^export (?:\\{[^}]*\\b${name}\\b[^}]*\\}|\\* as ${name}) from '(.*)'`, 'm')
  const [text, path] = statement.exec(readFileSync(join(PACKAGE_ROOT, entryPoint), 'utf8'))!
  const names = new RegExp(`(?:[\\w*]+ as )?\\b${name}\\b`).exec(text)![0]
  return `import ${names[0] === '*' ? names : `{${names}}`} from './${posix.join(entryPoint, '..', path!)}'`
}

/** The module that hands the app's code what it uses. */
function entryModule({used: usedByEntry}: BuiltApp): string {
  const members = usedByEntry('types').map((name) => `${name}: allTypes.${name}`)
  const lines = ["import * as allTypes from './src/declarations/types.ts'", `SAYER_BUNDLE.types = {${members.join()}}`]
  for (const [name, file] of Object.entries(ENTRY_POINTS)) {
    const used = usedByEntry(name)
    lines.push(...used.map((one) => importOf(one, file)), `SAYER_BUNDLE.${name} = {${used.join()}}`)
    // The build shortens all names, but those of classes show to whoever inspects a value.
    for (const type of used.filter((one) => /^[A-Z]/.test(one)))
      lines.push(`Object.defineProperty(${type}, 'name', {value: '${type}'})`)
  }
  return lines.join('\n')
}

/** Build what the app of `entry` uses of Sayer. */
export function buildRuntime(entry: string, survey: Survey, app: BuiltApp): Promise<Built> {
  return buildInParts({...replacements(entry, survey, app), [CORE]: entryModule(app)})
}
