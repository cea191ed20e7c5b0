import {UsageError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {suggest} from '../terminal/suggest.js'
import type {ParamContext} from './param-context.js'
import {label, lacksOffFlag, spellings, type ParamInfo} from './param-info.js'

/** The rules by which a command's arguments are split. */
export interface Grammar {
  readonly params: readonly ParamInfo[]
  /** The options of groups above that are accepted here. None has a spelling of `params`. */
  readonly inherited?: readonly ParamInfo[]
  readonly ignoreUnknownOptions?: boolean
  readonly allowInterspersedArgs?: boolean
  /** The name of a command follows its arguments. Global options are accepted up to there. */
  readonly leadsOn?: boolean
}

/** What was typed for one parameter. */
export interface Typed {
  /** The spelling used, each time that the option was given. */
  readonly flags: string[]
  /** The arguments of all its values, one after another. */
  readonly words: string[]
  /** The places in `words` of the values that were left out. */
  omitted?: Set<number>
  /** Returns the value, where a program has given data in place of arguments. */
  readonly convert?: (ctx: ParamContext) => unknown
}

/** A command's arguments, split. After an error it holds what was understood before that. */
export interface Scan {
  /** By key: options in the order first typed, then arguments. */
  readonly typed: Map<string, Typed>
  /** What was typed for the options of groups above. */
  readonly inherited: Map<ParamInfo, Typed>
  /** The places of the arguments that only those options took. */
  readonly inheritedAt: Set<number>
  /** The arguments that no option took. */
  positionals: string[]
  /** The positionals that no argument took. */
  extra: string[]
  /** No later argument could be an option. */
  optionsEnded: boolean
  /** The options were ended by `--`. */
  hasDashes?: boolean
  /** The command line ran out at this argument of this option's value. */
  unfinished?: {readonly param: ParamInfo; readonly index: number}
  /** The flag that `error` is about, if that is an unknown one, and the place of its argument. */
  unknown?: {readonly flag: string; readonly at: number}
  error?: UsageError
}

const NEGATIVE_NUMBER = /^-(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i

/** Splits arguments in one pass. It knows how many arguments a parameter takes, and nothing of their types. */
class Scanner {
  readonly result: Scan = {
    typed: new Map(),
    inherited: new Map(),
    inheritedAt: new Set(),
    positionals: [],
    extra: [],
    optionsEnded: false,
  }
  readonly #options = new Map<string, ParamInfo>()
  readonly #prefixes = new Set(['-', '--'])
  #hasDigitFlag = false
  #next = 0
  #kept = 0
  /** How many times one of the command's own options has been given. */
  #ownTaken = 0
  /** With a pass-through argument: the places of the positionals that only it may take. */
  readonly #passed?: Set<number>

  constructor(
    readonly grammar: Grammar,
    readonly words: readonly string[],
  ) {
    if (grammar.params.some(({passThrough}) => passThrough)) this.#passed = new Set()
    for (const param of [...grammar.params, ...(grammar.inherited ?? [])]) {
      for (const flag of spellings(param)) {
        this.#options.set(flag, param)
        this.#prefixes.add(flag.charAt(0))
        if (flag.length > 2 && flag[0] === flag[1]) this.#prefixes.add(flag.slice(0, 2))
        this.#hasDigitFlag ||= /^-\d$/.test(flag)
      }
    }
  }

  readOptions(): void {
    const {words, result} = this
    // Made at its full size, since growing a large array costs more than filling it.
    const positionals = (result.positionals = words.slice())
    try {
      while (this.#next < words.length) {
        const word = words[this.#next++]!
        if (result.optionsEnded && !this.#isLateGlobal(word)) this.#keep(word)
        else if (this.#passed && this.#isForeign(word)) {
          this.#passed.add(this.#kept)
          this.#keep(word)
          result.optionsEnded = word === '--'
        } else if (word === '--') result.optionsEnded = result.hasDashes = true
        else if (this.#looksLikeOption(word)) this.#readOption(word)
        else {
          this.#keep(word)
          result.optionsEnded = this.grammar.allowInterspersedArgs === false
        }
      }
    } finally {
      positionals.length = this.#kept
    }
  }

  /** Parameters before the variadic one take arguments from the front, those after it from the back. */
  assignArguments(): void {
    const {positionals: all, typed} = this.result
    const passed = this.#passed
    const positionals = passed ? all.filter((_, at) => !passed.has(at)) : all
    const params = this.grammar.params.filter((param) => param.kind === 'argument')
    const variadic = params.findIndex((param) => param.repeats)
    const taken = new Map<ParamInfo, string[]>()
    let front = 0
    let back = positionals.length
    for (const param of variadic < 0 ? params : params.slice(0, variadic)) {
      taken.set(param, positionals.slice(front, (front = Math.min(back, front + param.words.length))))
    }
    if (variadic >= 0) {
      for (const param of params.slice(variadic + 1).reverse()) {
        const end = back
        taken.set(param, positionals.slice((back = Math.max(front, back - param.words.length)), end))
      }
      let place = -1
      const isLeft = (_: string, at: number): boolean => passed!.has(at) || (++place >= front && place < back)
      taken.set(params[variadic]!, passed ? all.filter(isLeft) : positionals.slice(front, back))
    } else {
      this.result.extra = positionals.slice(front)
    }
    for (const param of params) {
      const words = taken.get(param)!
      const size = param.words.length
      if (words.length % size !== 0) {
        throw new UsageError(`Argument ${label(param)} takes ${size} values${param.repeats ? ' at a time' : ''}.`)
      }
      if (words.length > 0) typed.set(param.key, {flags: [], words})
    }
  }

  #keep(word: string): void {
    this.result.positionals[this.#kept++] = word
  }

  #looksLikeOption(word: string): boolean {
    if (word.length < 2 || !this.#prefixes.has(word.charAt(0))) return false
    return this.#hasDigitFlag || !NEGATIVE_NUMBER.test(word)
  }

  /** Whether `word` is `--`, or an option that is not wholly ours. */
  #isForeign(word: string): boolean {
    if (!this.#looksLikeOption(word) || this.#options.has(word.split('=', 1)[0]!)) return false
    const letters = [...word.slice(1)].map((letter) => this.#options.get(word.charAt(0) + letter))
    // What follows a letter that takes a value is that value.
    const stop = letters.findIndex((param) => param?.words.length !== 0)
    return stop >= 0 && !letters[stop]
  }

  /** Whether `word` is a global option that stands after an argument, but before the name of the next command. */
  #isLateGlobal(word: string): boolean {
    if (!this.grammar.leadsOn || !this.#looksLikeOption(word)) return false
    const param = this.#options.get(word.split('=', 1)[0]!) ?? this.#options.get(word.slice(0, 2))
    if (!param?.global) return false
    const args = this.grammar.params.filter(({kind}) => kind === 'argument')
    const dashes = this.words.indexOf('--')
    if (dashes >= 0 && dashes < this.#next) return false
    return args.some(({repeats}) => repeats) || this.#kept <= args.reduce((sum, {words}) => sum + words.length, 0)
  }

  #readOption(word: string): void {
    const start = this.#next - 1
    const own = this.#ownTaken + this.#kept
    this.#readFlags(word)
    if (this.#ownTaken + this.#kept === own) for (let at = start; at < this.#next; at++) this.result.inheritedAt.add(at)
  }

  #readFlags(word: string): void {
    const equals = word.indexOf('=')
    const flag = equals < 0 ? word : word.slice(0, equals)
    // A short flag takes all that follows it as its value, an equals sign too.
    const param = flag.length > 2 ? (this.#options.get(flag) ?? this.#negated(flag)) : undefined
    if (param) this.#take(param, flag, equals < 0 ? undefined : word.slice(equals + 1))
    else if (!this.#prefixes.has(word.slice(0, 2))) this.#readCluster(word, flag)
    else if (this.grammar.ignoreUnknownOptions) this.#keep(word)
    else throw this.#unknown(flag, flag)
  }

  /** Any boolean has a `--no-` spelling, unless unknown options are meant for another program. */
  #negated(flag: string): ParamInfo | undefined {
    if (!flag.startsWith('--no-') || this.grammar.ignoreUnknownOptions) return undefined
    const param = this.#options.get(`--${flag.slice('--no-'.length)}`)
    return param && lacksOffFlag(param) ? param : undefined
  }

  #readCluster(word: string, wholeFlag: string): void {
    const prefix = word.charAt(0)
    let unknown = ''
    let end = 1
    for (const letter of word.slice(1)) {
      end += letter.length
      const flag = prefix + letter
      const param = this.#options.get(flag)
      if (!param) {
        if (!this.grammar.ignoreUnknownOptions) throw this.#unknown(flag, wholeFlag)
        unknown += letter
      } else if (param.words.length === 0) {
        this.#take(param, flag, undefined)
      } else {
        const rest = word.slice(end)
        this.#take(param, flag, param.isOclif && rest.startsWith('=') ? rest.slice(1) : rest || undefined)
        break
      }
    }
    if (unknown) this.#keep(prefix + unknown)
  }

  #take(param: ParamInfo, flag: string, attached: string | undefined): void {
    const size = param.words.length
    if (size === 0 && attached !== undefined) throw new UsageError(`Option ${quote(flag)} does not take a value.`)
    if (attached === undefined && this.#leavesOutValue(param)) {
      const typed = this.#note(param, flag)
      typed.omitted = (typed.omitted ?? new Set()).add(typed.words.length)
      typed.words.push('')
      return
    }
    const wanted = attached === undefined ? size : size - 1
    const left = this.words.length - this.#next
    if (left < wanted) {
      this.result.unfinished = {param, index: size - wanted + left}
      throw new UsageError(`Option ${quote(flag)} requires ${size === 1 ? 'a value' : `${size} values`}.`)
    }
    const typed = this.#note(param, flag)
    if (attached !== undefined) typed.words.push(attached)
    for (let count = 0; count < wanted; count++) typed.words.push(this.words[this.#next++]!)
    while (param.isGreedy && this.#next < this.words.length && !this.#looksLikeOption(this.words[this.#next]!))
      typed.words.push(this.words[this.#next++]!)
  }

  #leavesOutValue(param: ParamInfo): boolean {
    if (param.optionalValue !== 'next') return param.optionalValue === 'attached'
    const next = this.words[this.#next]
    if (next === undefined) this.result.unfinished = {param, index: 0}
    return next === undefined || this.#looksLikeOption(next)
  }

  /** Note one more use of an option. Gives what has been typed for it. */
  #note(param: ParamInfo, flag: string): Typed {
    const {typed, inherited} = this.result
    const isInherited = this.grammar.inherited?.includes(param)
    const entry = (isInherited ? inherited.get(param) : typed.get(param.key)) ?? {flags: [], words: []}
    if (isInherited) inherited.set(param, entry)
    else typed.set(param.key, entry)
    if (!isInherited) this.#ownTaken++
    entry.flags.push(flag)
    return entry
  }

  /** Names the flag alone: what follows it may be a secret. */
  #unknown(flag: string, typed: string): UsageError {
    this.result.unknown = {flag, at: this.#next - 1}
    const known = [...this.#options].filter(([name, param]) => name.length > 2 && !param.hidden).map(([name]) => name)
    return new UsageError(`No such option ${quote(flag)}.${suggest(typed, known)}`)
  }
}

/** The arguments before the first `--`, for where a flag must be recognised without a scan. */
export function beforeDashes(words: readonly string[]): readonly string[] {
  const dashes = words.indexOf('--')
  return dashes < 0 ? words : words.slice(0, dashes)
}

/** Split a command's arguments into the values of its parameters. */
export function scan(grammar: Grammar, words: readonly string[]): Scan {
  const scanner = new Scanner(grammar, words)
  try {
    scanner.readOptions()
    scanner.assignArguments()
  } catch (error) {
    if (!(error instanceof UsageError)) throw error
    scanner.result.error = error
  }
  return scanner.result
}
