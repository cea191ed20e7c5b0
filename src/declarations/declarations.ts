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
  /** With `false`, it is parsed, validated and shown in help, but left out of `params`. Its callback still gets it. */
  readonly exposeValue?: Exposed
}

// The settings of each declaration are an interface, so that the compiler calls them by a name in an error.

interface OptionSettings<Type, Switches, Default, Required, Count, Off, Result, Flag, Exposed>
  extends
    CommonSettings,
    FlagSettings,
    ExposeSetting<Exposed>,
    TypedSettings<
      Default,
      Required,
      OptionValue<Type, Default, Required, Count, Switches, Off, Flag>,
      Result,
      ComputedDefault<Type | Switches>
    > {
  /** The type that parses and validates the value. If omitted, it is inferred from `default`. */
  readonly type?: Type
  /** Count how often the flag is given: `-vvv` is 3. */
  readonly count?: Count
  /** Flags that each set a fixed value: `{'--upper': 'upper', '--lower': {value: 'lower', help: '…'}}`. */
  readonly switches?: Switches
  /** The flags that set a boolean option to `false`. */
  readonly offFlags?: Off
  /**
   * The value when the flag is given without one. The next argument is still taken, unless it looks like an option.
   */
  readonly flagValue?: Flag
  /**
   * With `flagValue`: a value must be attached (`--color=always`, `-calways`). The next argument is never taken.
   */
  readonly requireEquals?: boolean
}

/** Declare an option. The key `userName` becomes `--user-name`: `Option({default: 3, short: 'r'})`. */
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
  settings?: OptionSettings<Type, Switches, Default, Required, Count, Off, Result, Flag, Exposed>,
): NoInfer<Param<FinalValue<OptionValue<Type, Default, Required, Count, Switches, Off, Flag>, Result>, Exposed>>
export function Option(settings: object = {}): Param<unknown, boolean> {
  return new Param({kind: 'option', settings})
}

/** The settings of a parameter that takes arguments of a given type. */
interface ValueSettings<Type, Default, Required, Value, Result>
  extends CommonSettings, TypedSettings<Default, Required, Value, Result, ComputedDefault<Type>> {
  /** The type that parses and validates the value. If omitted, it is inferred from `default`. */
  readonly type?: Type
}

type ArgumentValue<Type, Default, Required, PassThrough> = [PassThrough] extends [true]
  ? string[]
  : ResolvedValue<Type, Default, Required>

interface ArgumentSettings<Type, Default, Required, Result, Exposed, PassThrough>
  extends
    ValueSettings<Type, Default, Required, ArgumentValue<Type, Default, Required, PassThrough>, Result>,
    ExposeSetting<Exposed> {
  /** Collect all undeclared arguments verbatim, also options, `--` and `--help`, to forward to another tool. */
  readonly passThrough?: PassThrough
}

interface EnvSettings<Type, Default, Required, Result>
  extends ValueSettings<Type, Default, Required, ResolvedValue<Type, Default, Required>, Result>, FlagSettings {}

/** Declare a positional argument. They are filled in declaration order: `Argument({type: types.path()})`. */
export function Argument<
  Type extends TypeLike | undefined = undefined,
  const Default extends AllowedDefault<Type> = undefined,
  Required extends boolean = true,
  Result = Unset,
  Exposed extends boolean = true,
  PassThrough extends ([Type | Default] extends [undefined] ? boolean : false) = false,
>(
  settings?: ArgumentSettings<Type, Default, Required, Result, Exposed, PassThrough>,
): NoInfer<Param<FinalValue<ArgumentValue<Type, Default, Required, PassThrough>, Result>, Exposed>>
export function Argument(settings: object = {}): Param<unknown, boolean> {
  const {passThrough} = settings as Settings
  return new Param({kind: 'argument', settings: passThrough ? {...settings, type: list()} : settings})
}

/**
 * Declare a secret option that is read from an environment variable unless its flag is given: `Env('UPLOAD_TOKEN')`.
 */
export function Env<
  Type extends TypeLike | undefined = undefined,
  const Default extends AllowedDefault<Type> = undefined,
  Required extends boolean = true,
  Result = Unset,
>(
  variable: string,
  settings?: EnvSettings<Type, Default, Required, Result>,
): NoInfer<Param<FinalValue<ResolvedValue<Type, Default, Required>, Result>>>
export function Env(variable: string, settings: Pick<Settings, 'envvar'> = {}): Param {
  const envvar = [variable, settings.envvar ?? []].flat()
  return new Param({kind: 'option', settings: {secret: true, ...settings, envvar}})
}

/**
 * Make a parameter secret, and omit it from help and `params`. It is still parsed, validated and sent to its callback.
 */
export function silentParam<Value>(param: Param<Value, boolean>): Param<Value, false> {
  const {settings, ...declaration} = param.declaration
  return new Param({...declaration, settings: {...settings, secret: true, hidden: true}, silent: true, unexposed: true})
}

/** Inject this run's instance of a `State` subclass, after its `setup` has finished: `Inject(Database)`. */
export function Inject<Instance extends State>(state: new () => Instance): Param<Instance> {
  return new Param({kind: 'option', settings: {}, state})
}
