import type {AnyCommand} from '../commands/group.js'
import {specOf} from '../commands/spec.js'
import type {HostOptions} from '../host/setup.js'
import {Param, type Params} from '../params/param.js'
import {scannable, type Parameter} from '../params/parameter.js'
import {scan} from '../params/scan.js'
import type {Settings} from '../params/settings.js'
import {path} from '../params/types/paths.js'
import {helpOption} from '../tree/options.js'

const hostOption = (settings: Settings): Param =>
  new Param({kind: 'option', settings: {required: false, ...settings}, unexposed: true, typedOnly: true})

/** The options that an app with `host: true` has. Like all that an app does not declare, each has its flag as its key. */
export function hostParams(): Params {
  return {
    '--config': hostOption({
      flags: ['--config'],
      type: path({file: true}),
      help: "Use this file as the project's config.",
    }),
    '--no-plugins': hostOption({
      flags: ['--no-plugins'],
      default: false,
      help: 'Run with the built-in commands alone.',
    }),
  }
}

/**
 * The host's options are needed before there is a tree to route in, so the root's arguments are scanned for them first.
 */
export function readHostOptions(app: AnyCommand, name: string, argv: readonly string[]): HostOptions {
  const {parameters, settings} = specOf(app, name)
  const params = scannable(parameters)
  const grammar = {
    params: params.concat(helpOption(params, settings.helpFlags) ?? []),
    allowInterspersedArgs: false,
    ignoreUnknownOptions: true,
  }
  const {typed, extra} = scan(grammar, argv)
  const isVersion = ({key, info, settings}: Parameter): boolean =>
    typed.has(key) && settings.eager === true && info.words.length === 0 && info.flags.includes('--version')
  return {
    configFile: typed.get('--config')?.words.at(-1),
    bare: typed.has('--no-plugins'),
    // A shell's start-up file runs these in whatever folder it opens in, and evaluates what `completion` prints.
    skipsProject: extra[0] === 'completion' || parameters.some(isVersion),
  }
}
