// A command class may keep oclif's `flags`, `baseFlags` and `args` beside its `params`, as while it is being moved over.
// We take their arguments from the command line, and `this.parse()` has oclif make the values of them.

import type {Interfaces} from '@oclif/core'

import {Param, type Params} from '../params/param.js'
import type {Settings} from '../params/settings.js'
import {list} from '../params/types/collections.js'
import {boolean, choice, string} from '../params/types/words.js'
import {constantCase} from '../system/names.js'

type Declared = Partial<Interfaces.OptionFlag<unknown>> & {readonly allowNo?: boolean}

type Key = 'flags' | 'baseFlags' | 'args'

/** Marks an oclif flag or arg that we have made from a parameter. */
export const DERIVED = Symbol('derived')

/** The entries of the static that a class or one of its bases has written under `key`. */
function entriesUnder(command: object, key: Key): [string, unknown][] {
  for (let level: object | null = command; level; level = Object.getPrototypeOf(level) as object | null) {
    const property = Object.getOwnPropertyDescriptor(level, key)
    // A getter with a setter is ours.
    if (property) return property.set ? [] : Object.entries((Reflect.get(command, key) as object | undefined) ?? {})
  }
  return []
}

/** `Flags` and `Args` always write `parse`. An argument may also be written by hand. */
function isDeclaration(entry: [string, unknown]): entry is [string, Declared] {
  const [, value] = entry
  return (
    typeof value === 'object' &&
    value !== null &&
    ['parse', 'name', 'description', 'required'].some((key) => key in value)
  )
}

/** Whether a class keeps data of its own under `key`, such as `static flags = {fast: true}`. */
export function hasOtherUse(command: object, key: Key): boolean {
  const entries = entriesUnder(command, key)
  return entries.length > 0 && !entries.some(isDeclaration)
}

/** The oclif flags or arguments that a class declares under `key`. What we derive from `params` is left out. */
export function ownDeclared(command: object, key: Key): Record<string, Declared> {
  const declarations = entriesUnder(command, key).filter(isDeclaration)
  return Object.fromEntries(declarations.filter(([, declared]) => !(DERIVED in declared)))
}

/** The flags of a class, its base flags first. */
export function ownFlags(command: object): Record<string, Declared> {
  return {...ownDeclared(command, 'baseFlags'), ...ownDeclared(command, 'flags')}
}

function settingsOf(declared: Declared): Settings {
  const {summary, description, hidden, required, options, multiple, delimiter, default: fallback} = declared
  const word = options && !delimiter ? choice(options) : string()
  const isShown = ['string', 'number'].includes(typeof fallback) && !declared.noCacheDefault
  return {
    type: multiple ? list(word) : word,
    help: summary ?? description,
    hidden,
    required: Boolean(required) && fallback === undefined,
    showDefault: isShown && String(fallback),
  }
}

function adviceOf({message, to, version}: Interfaces.Deprecation): string | true {
  const sentences = [version && `It will be removed in version ${version}.`, to && `Use '${to}' instead.`]
  return message ?? (sentences.filter(Boolean).join(' ') || true)
}

function toOption(name: string, flag: Declared): Param {
  const {char, aliases = [], charAliases = [], env, helpValue, helpGroup, deprecated, allowNo} = flag
  const long = [name, ...aliases]
  const letters = [char ?? [], ...charAliases, ...aliases.filter((alias) => alias.length === 1)].flat()
  const settings: Settings = {
    ...settingsOf(flag),
    ...((flag.type as string) === 'boolean' && {
      type: boolean(),
      offFlags: allowNo ? long.map((one) => `--no-${one}`) : [],
    }),
    flags: [...long.map((one) => `--${one}`), ...letters.map((one) => `-${one}`)],
    envvar: env,
    metavar: helpValue && [helpValue].flat().join(' '),
    section: helpGroup,
    deprecated: typeof deprecated === 'object' ? adviceOf(deprecated) : deprecated,
  }
  return new Param({kind: 'option', settings, isOclif: true, isGreedy: flag.multiple && !flag.multipleNonGreedy})
}

/** Those declarations as parameters, whose values are the arguments as they were given. */
export function paramsOfOwnFlags(command: object): Params {
  const flags = Object.entries(ownFlags(command)).map(([name, flag]) => [name, toOption(name, flag)] as const)
  const args = Object.entries(ownDeclared(command, 'args')).map(([name, arg]) => {
    // oclif lets an argument have the name of a flag.
    const key = flags.some(([other]) => other === name) ? `${name}Argument` : name
    const settings = {...settingsOf(arg), metavar: constantCase(name)}
    return [key, new Param({kind: 'argument', settings, isOclif: true})] as const
  })
  return Object.fromEntries([...args, ...flags])
}
