import {SayerError} from '../../system/errors.js'
import {quote} from '../../system/printable.js'
import {suggest} from '../../terminal/suggest.js'
import {checkSettingNames} from '../check-names.js'
import {BadValue, textual, type ParamType} from '../param-type.js'

/** Any string. */
export function string(): ParamType<string> {
  return textual({name: 'text', parse: (text) => text})
}

/** The boolean that a string stands for. */
export function parseBoolean(text: string): boolean {
  if (/^(?:1|true|t|yes|y|on)$/i.test(text.trim())) return true
  if (/^(?:0|false|f|no|n|off)$/i.test(text.trim())) return false
  throw new BadValue(text, 'is not a valid boolean. Use true or false, yes or no, on or off, 1 or 0.')
}

/** `true` or `false`. As an option, it is a boolean flag that takes no value. */
export function boolean(): ParamType<boolean> {
  return textual({name: 'boolean', isBoolean: true, schema: () => ({type: 'boolean'}), parse: parseBoolean})
}

/** How an argument is matched against choices. */
export interface ChoiceOptions {
  /** With `false`, matching ignores case, and the value keeps its declared spelling. */
  readonly caseSensitive?: boolean
}

/** One of a fixed set of values, each with the argument that selects it. */
export function oneOf<Value>(entries: readonly (readonly [string, Value])[], options: ChoiceOptions): ParamType<Value> {
  checkSettingNames(options, ['caseSensitive'], 'a choice')
  const choices = entries.map(([word]) => word)
  const fold = (word: string): string => (options.caseSensitive === false ? word.toLowerCase() : word)
  const show = (value: unknown): string => entries.find((entry) => entry[1] === value)?.[0] ?? String(value)
  return textual({
    name: 'choice',
    choices,
    ignoresCase: options.caseSensitive === false || undefined,
    show,
    schema() {
      const values = entries.map(([word, value]) =>
        ['number', 'boolean'].includes(typeof value) && String(value) === word ? value : word,
      )
      const kinds = new Set(values.map((value) => typeof value))
      return {type: kinds.size === 1 ? [...kinds][0] : undefined, enum: [...new Set(values)]}
    },
    parse(text) {
      const entry = entries.find(([word]) => word === text) ?? entries.find(([word]) => fold(word) === fold(text))
      if (!entry) throw new BadValue(text, `is not one of ${choices.map(quote).join(', ')}.`, suggest(text, choices))
      return entry[1]
    },
  })
}

/** One of the given values, typed as their union: `types.choice(['json', 'csv'])`. */
export function choice<const Value extends string | number>(
  values: readonly Value[],
  options: ChoiceOptions = {},
): ParamType<Value> {
  if (typeof values === 'string') throw new SayerError("types.choice() takes a list, such as ['a', 'b'].")
  return oneOf(
    values.map((value) => [String(value), value]),
    options,
  )
}

/** A member of a TypeScript enum. The user enters the value of a string member, or the name of a numeric one. */
export function enumeration<Enum extends Record<string, string | number>>(
  members: Enum,
  options: ChoiceOptions = {},
): ParamType<Enum[keyof Enum]> {
  // A numeric enum also maps each number back to its name.
  const isReverse = (name: string, value: string | number): boolean =>
    typeof members[value] === 'number' && String(members[value]) === name
  const entries = Object.entries(members)
    .filter(([name, value]) => !isReverse(name, value))
    .map(([name, value]) => [typeof value === 'string' ? value : name, value as Enum[keyof Enum]] as const)
  return oneOf(entries, options)
}

/** A UUID, returned in lower case with hyphens. */
export function uuid(): ParamType<string> {
  return textual({
    name: 'uuid',
    schema: () => ({type: 'string', format: 'uuid'}),
    parse(text) {
      const digits = text
        .trim()
        .toLowerCase()
        .replace(/^urn:uuid:|^\{(.*)\}$/, '$1')
        .replaceAll('-', '')
      const groups = /^([\da-f]{8})([\da-f]{4})([\da-f]{4})([\da-f]{4})([\da-f]{12})$/.exec(digits)
      if (!groups) throw new BadValue(text, 'is not a valid UUID.')
      return groups.slice(1).join('-')
    },
  })
}
