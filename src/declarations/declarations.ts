import type {State} from '../commands/state.js'
import {Param} from '../params/param.js'
import type {ParamType, TypeLike} from '../params/param-type.js'
import type {FlagSettings, Settings} from '../params/settings.js'
import {list} from '../params/types/collections.js'
import type {
  AllowedDefault,
  AllowedFlagValue,
  CommonSettings,
  ComputedDefault,
  FinalValue,
  OrMissing,
  ResolvedValue,
  TypedSettings,
  Unset,
} from './inference.js'

type SwitchValue = string | number | boolean

type SwitchEntry = SwitchValue | {readonly value: SwitchValue; readonly help?: string}

type ValueOfSwitch<Entry> = Entry extends {readonly value: infer Value} ? Value : Entry

/** `null` for a boolean that may be neither on nor off. */
type Neither<Type, Default> = [Type] extends [ParamType<boolean, boolean> | undefined] ? Extract<Default, null> : never

type OptionValue<Type, Default, Required, Count, Switches, Off, Flag> = [Count] extends [true]
  ? number
  : [Switches] extends [Readonly<Record<string, infer Entry>>]
    ? OrMissing<ValueOfSwitch<Entry>, Required>
    : [Off] extends [readonly string[]]
      ? boolean | Neither<Type, Default>
      : ResolvedValue<Type, [Default] extends [undefined] ? Flag : Default, Required> | Neither<Type, Default>

type OptionDefault<Type, Switches> = [Switches] extends [Readonly<Record<string, infer Entry>>]
  ? ValueOfSwitch<Entry>
  : AllowedDefault<Type> | ([Type] extends [ParamType<boolean, boolean>] ? null : never)

interface ExposeSetting<Exposed> {
  /** With `false`, it is parsed, checked and shown in help, but absent from `params`. Its callback sees it. */
  readonly exposeValue?: Exposed
}

/** A named parameter. The key `userName` is `--user-name`: `Option({default: 3, short: 'r'})`. */
export function Option<
  Type extends TypeLike | undefined = undefined,
  const Switches extends Readonly<Record<string, SwitchEntry>> | undefined = undefined,
  const Default extends OptionDefault<Type, Switches> | undefined = undefined,
  Required extends boolean = true,
  Count extends boolean = false,
  Off extends readonly string[] | undefined = undefined,
  Result = Unset,
  const Flag extends AllowedFlagValue<Type, Default> = undefined,
  Exposed extends boolean = true,
>(
  settings?: CommonSettings &
    FlagSettings &
    ExposeSetting<Exposed> &
    TypedSettings<
      Default,
      Required,
      OptionValue<Type, Default, Required, Count, Switches, Off, Flag>,
      Result,
      ComputedDefault<Type | Switches>
    > & {
      /** How words become the value. Without it, the default decides. */
      readonly type?: Type
      /** Count how often the flag is given: `-vvv` is 3. */
      readonly count?: Count
      /** Flags that each stand for a value: `{'--upper': 'upper', '--lower': {value: 'lower', help: '…'}}`. */
      readonly switches?: Switches
      /** The spellings that turn a boolean off. */
      readonly offFlags?: Off
      /** The value when the flag is given without one. It takes the next word, unless that looks like an option. */
      readonly flagValue?: Flag
      /** With a `flagValue`: only `--color=always` and `-calways` give a value, and never the next word. */
      readonly requireEquals?: boolean
    },
): NoInfer<Param<FinalValue<OptionValue<Type, Default, Required, Count, Switches, Off, Flag>, Result>, Exposed>>
export function Option(settings: object = {}): Param<unknown, boolean> {
  return new Param({kind: 'option', settings})
}

/** The settings of a parameter that takes words of a given type. */
type ValueSettings<Type, Default, Required, Result> = CommonSettings &
  TypedSettings<Default, Required, ResolvedValue<Type, Default, Required>, Result, ComputedDefault<Type>> & {
    /** How words become the value. Without it, the default decides. */
    readonly type?: Type
  }

/** Every argument that the command does not declare, verbatim, to hand to a tool: `Argument({passThrough: true})`. */
export function Argument<Result = Unset>(
  settings: Pick<CommonSettings, 'help' | 'metavar' | 'hidden' | 'secret' | 'complete'> &
    Omit<TypedSettings<readonly string[], boolean, string[], Result>, 'default'> & {
      /** Take unknown options too, and `--`, `-h` and `--help`. */
      readonly passThrough: true
    },
): NoInfer<Param<FinalValue<string[], Result>>>
/** A positional parameter, in the order declared: `Argument({type: types.path()})`. */
export function Argument<
  Type extends TypeLike | undefined = undefined,
  const Default extends AllowedDefault<Type> = undefined,
  Required extends boolean = true,
  Result = Unset,
  Exposed extends boolean = true,
>(
  settings?: ValueSettings<Type, Default, Required, Result> & ExposeSetting<Exposed>,
): NoInfer<Param<FinalValue<ResolvedValue<Type, Default, Required>, Result>, Exposed>>
export function Argument(settings: object = {}): Param<unknown, boolean> {
  const {passThrough} = settings as Settings
  return new Param({kind: 'argument', settings: passThrough ? {...settings, type: list()} : settings})
}

/** A secret that is read from a variable, unless its flag is given: `Env('UPLOAD_TOKEN')`. */
export function Env<
  Type extends TypeLike | undefined = undefined,
  const Default extends AllowedDefault<Type> = undefined,
  Required extends boolean = true,
  Result = Unset,
>(
  variable: string,
  settings?: ValueSettings<Type, Default, Required, Result> & FlagSettings,
): NoInfer<Param<FinalValue<ResolvedValue<Type, Default, Required>, Result>>>
export function Env(variable: string, settings: Pick<Settings, 'envvar'> = {}): Param {
  const envvar = [variable, settings.envvar ?? []].flat()
  return new Param({kind: 'option', settings: {secret: true, ...settings, envvar}})
}

/** A secret parameter that is parsed and checked, but absent from help and from `params`. Its callback sees it. */
export function silentParam<Value>(param: Param<Value, boolean>): Param<Value, false> {
  const {settings, ...declaration} = param.declaration
  return new Param({...declaration, settings: {...settings, secret: true, hidden: true}, silent: true, unexposed: true})
}

/** The run's instance of a `State` subclass, set up and ready: `Inject(Database)`. */
export function Inject<Instance extends State>(state: new () => Instance): Param<Instance> {
  return new Param({kind: 'option', settings: {}, state})
}
