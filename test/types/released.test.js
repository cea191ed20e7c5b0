import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'

import {publicTypesOf} from '../../scripts/public-types.js'
import {ROOT} from '../support/folders.js'

/**
 * The released declarations that have been replaced since, and by what. Add one only if every program that compiled
 * still does, or `docs/upgrading.md` names the break.
 */
const REPLACED = {
  'interface ExecOptions': "interface ExecOptions<Capture extends boolean | 'bytes' = boolean>",
  'ExecOptions: readonly capture?: boolean': 'ExecOptions: readonly capture?: Capture',
  'interface ExecResult': 'interface ExecResult<Stdout extends string | Uint8Array = string>',
  'ExecResult: readonly stdout: string': 'ExecResult: readonly stdout: Stdout',
  'SayerBaseCommand: static effect?: Effect': 'SayerBaseCommand: static effect?: unknown',
  'SayerBaseCommand: static helpFlags?: readonly string[]': 'SayerBaseCommand: static helpFlags?: unknown',
  'SayerBaseCommand: static json?: boolean': 'SayerBaseCommand: static json?: unknown',
  'SayerBaseCommand: static mcp?: boolean': 'SayerBaseCommand: static mcp?: unknown',
  'SayerBaseCommand: static render?(result: never, ctx: Context): unknown': 'SayerBaseCommand: static render?: unknown',
  'SayerError: code: string': 'SayerError: code?: string | number',
  'function progress<T>(items: AsyncIterable<T>, options?: ProgressOptions<T>): AsyncIterable<T>':
    'function progress<T>(items: AsyncIterable<T>, options?: ProgressOptions<NoInfer<T>>): AsyncIterable<T>',
  'function progress<T>(items: Iterable<T>, options?: ProgressOptions<T>): Iterable<T>':
    'function progress<T>(items: Iterable<T>, options?: ProgressOptions<NoInfer<T>>): Iterable<T>',
  'SayerGroup: command<Own extends Params = NoParams, Result = unknown>(name: string, settings: CommandSettings<Own, Result>): CommandClass<Own, Awaited<Result>>':
    'SayerGroup: command<Own extends Params = NoParams, Result = unknown>(name: string | CommandSettings<Own, Result>, settings?: CommandSettings<Own, Result>): CommandClass<Own, Awaited<Result>>',
  'SayerGroup: group<Own extends Params = NoParams>(name: string, settings?: GroupSettings<Own>): SayerGroup<Own>':
    'SayerGroup: group<Own extends Params = NoParams>(name: string | GroupSettings<Own>, settings?: GroupSettings<Own>): SayerGroup<Own>',
  'function Argument<Type extends TypeLike | undefined = undefined, const Default extends AllowedDefault<Type> = undefined, Required extends boolean = true, Result = Unset, Exposed extends boolean = true>(settings?: ValueSettings<Type, Default, Required, Result> & ExposeSetting<Exposed>): NoInfer<Param<FinalValue<ResolvedValue<Type, Default, Required>, Result>, Exposed>>':
    'function Argument<Type extends TypeLike | undefined = undefined, const Default extends AllowedDefault<Type> = undefined, Required extends boolean = true, Result = Unset, Exposed extends boolean = true, PassThrough extends ([ Type | Default ] extends [ undefined ] ? boolean : false) = false>(settings?: ArgumentSettings<Type, Default, Required, Result, Exposed, PassThrough>): NoInfer<Param<FinalValue<ArgumentValue<Type, Default, Required, PassThrough>, Result>, Exposed>>',
  'function Env<Type extends TypeLike | undefined = undefined, const Default extends AllowedDefault<Type> = undefined, Required extends boolean = true, Result = Unset>(variable: string, settings?: ValueSettings<Type, Default, Required, Result> & FlagSettings): NoInfer<Param<FinalValue<ResolvedValue<Type, Default, Required>, Result>>>':
    'function Env<Type extends TypeLike | undefined = undefined, const Default extends AllowedDefault<Type> = undefined, Required extends boolean = true, Result = Unset>(variable: string, settings?: EnvSettings<Type, Default, Required, Result>): NoInfer<Param<FinalValue<ResolvedValue<Type, Default, Required>, Result>>>',
  'function JsonParam<Schema extends StandardSchemaV1 | undefined = undefined, Default extends JsonInput<Schema> | undefined = undefined, Required extends boolean = true, Result = Unset>(settings?: CommonSettings & FlagSettings & TypedSettings<Default, Required, OrMissing<JsonOutput<Schema>, Required>, Result> & { readonly schema?: Schema; readonly positional?: boolean; }): NoInfer<Param<FinalValue<OrMissing<JsonOutput<Schema>, Required>, Result>>>':
    'function JsonParam<Schema extends StandardSchemaV1 | undefined = undefined, Default extends JsonInput<Schema> | undefined = undefined, Required extends boolean = true, Result = Unset>(settings?: JsonParamSettings<Schema, Default, Required, Result>): NoInfer<Param<FinalValue<OrMissing<JsonOutput<Schema>, Required>, Result>>>',
  'function Option<Type extends TypeLike | undefined = undefined, const Switches extends Readonly<Record<string, SwitchEntry>> | undefined = undefined, const Default extends OptionDefault<Type, Switches> | undefined = undefined, Required extends boolean = true, Count extends boolean = false, Off extends readonly string[] | undefined = undefined, Result = Unset, const Flag extends AllowedFlagValue<Type, Default> = undefined, Exposed extends boolean = true>(settings?: CommonSettings & FlagSettings & ExposeSetting<Exposed> & TypedSettings<Default, Required, OptionValue<Type, Default, Required, Count, Switches, Off, Flag>, Result, ComputedDefault<Type | Switches>> & { readonly type?: Type; readonly count?: Count; readonly switches?: Switches; readonly offFlags?: Off; readonly flagValue?: Flag; readonly requireEquals?: boolean; }): NoInfer<Param<FinalValue<OptionValue<Type, Default, Required, Count, Switches, Off, Flag>, Result>, Exposed>>':
    'function Option<Type extends TypeLike | undefined = undefined, const Switches extends Readonly<Record<string, SwitchEntry>> | undefined = undefined, const Default extends OptionDefault<Type, Switches> | undefined = undefined, Required extends boolean = true, Count extends boolean = false, Off extends readonly string[] | undefined = undefined, Result = Unset, const Flag extends AllowedFlagValue<Type, Default> = undefined, Exposed extends boolean = true>(settings?: OptionSettings<Type, Switches, Default, Required, Count, Off, Result, Flag, Exposed>): NoInfer<Param<FinalValue<OptionValue<Type, Default, Required, Count, Switches, Off, Flag>, Result>, Exposed>>',
  'function group<P extends Params = NoParams>(name: string, settings?: GroupSettings<P>): SayerGroup<P>':
    'function group<P extends Params = NoParams>(name?: string | GroupSettings<P>, settings?: GroupSettings<P>): SayerGroup<P>',
  'function group<P extends Params = NoParams>(settings?: GroupSettings<P>): SayerGroup<P>':
    'function group<P extends Params = NoParams>(name?: string | GroupSettings<P>, settings?: GroupSettings<P>): SayerGroup<P>',
  "type TypeLike = (ParamType & { readonly '~standard'?: undefined; }) | StandardSchemaV1":
    'type TypeLike = CalledType | StandardSchemaV1',
  'type ValueSettings<Type, Default, Required, Result> = CommonSettings & TypedSettings<Default, Required, ResolvedValue<Type, Default, Required>, Result, ComputedDefault<Type>> & { readonly type?: Type; }':
    'interface ValueSettings<Type, Default, Required, Value, Result> extends CommonSettings, TypedSettings<Default, Required, Value, Result, ComputedDefault<Type>>',
}

describe('the released types', () => {
  const pinned = fs
    .readFileSync(join(import.meta.dirname, 'released.txt'), 'utf8')
    .trim()
    .split(/\r?\n/)
  const expected = pinned.map((line) => REPLACED[line] ?? line)
  let current
  before(() => (current = publicTypesOf(ROOT)))

  it('are all still there, unchanged', () => {
    expect(expected.filter((line) => !current.includes(line))).to.eql([])
  })

  it('have no new member that an implementation of an interface would lack', () => {
    const interfaces = pinned.flatMap((line) => /^interface (\w+)/.exec(line)?.[1] ?? [])
    const isRequiredMember = (line) => {
      const [, owner, optional] = /^(\w+): (?:readonly )?[^?:(<]+(\??)/.exec(line) ?? []
      return interfaces.includes(owner) && !optional
    }
    expect(expected.some(isRequiredMember)).to.equal(true)
    expect(current.filter((line) => isRequiredMember(line) && !expected.includes(line))).to.eql([])
  })
})
