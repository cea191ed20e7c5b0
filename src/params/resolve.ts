import {BadParameter, UsageError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {unattended} from '../terminal/answers.js'
import {warning} from '../terminal/messages.js'
import {declaredWrongly} from './check-names.js'
import {fromDefault, splitText} from './convert.js'
import type {ParamContext} from './param-context.js'
import {label, spellings, variablesOf} from './param-info.js'
import {withoutValue, wordTypes} from './param-type.js'
import {itemsOf, type Parameter} from './parameter.js'
import {findOffer, type Offer, type Sources} from './sources.js'

function missing({kind, info}: Parameter, sources: Sources, why = ''): UsageError {
  const variables = variablesOf(info, sources.envPrefix)
  const choices = info.words.length === 1 ? info.words[0]?.choices : undefined
  return new UsageError(
    `Missing ${kind} ${label(info)}${variables.length > 0 ? ` (or set ${variables.join(' or ')})` : ''}.${why}` +
      (choices ? ` Choose from ${choices.map(quote).join(', ')}.` : ''),
  )
}

async function applyCallback({key, info, settings}: Parameter, value: unknown, ctx: ParamContext): Promise<unknown> {
  return settings.callback ? settings.callback(value, ctx, {key, flags: spellings(info)}) : value
}

async function fromOffer(parameter: Parameter, offer: Offer, sources: Sources, ctx: ParamContext): Promise<unknown> {
  const {kind, info, shape} = parameter
  if (info.deprecated && (offer.source === 'commandline' || offer.source === 'environment')) {
    warning(`The ${kind} ${label(info)} is deprecated.${info.deprecated === true ? '' : ` ${info.deprecated}`}`)
  }
  let value: unknown
  try {
    value = await offer.convert(ctx)
  } catch (error) {
    throw parameter.secret ? withoutValue(error, shape) : error
  }
  if (parameter.required && shape.form === 'collection' && itemsOf(value).length === 0)
    throw missing(parameter, sources)
  return applyCallback(parameter, value, ctx)
}

async function fromPrompt(
  parameter: Parameter,
  fallback: unknown,
  sources: Sources,
  ctx: ParamContext,
): Promise<unknown> {
  const {NoAnswer, promptFor} = await import('./prompt.js')
  try {
    return await promptFor(parameter, fallback, ctx, async (value, answer) => {
      if (parameter.secret && answer) ctx.run.addSecret(answer)
      try {
        return await applyCallback(parameter, value, ctx)
      } catch (error) {
        throw error instanceof UsageError ? new BadParameter(ctx.run.redact(error.message)) : error
      }
    })
  } catch (error) {
    if (!(error instanceof NoAnswer)) throw error
    const why = error.why ?? 'The input ended before its prompt was answered.'
    throw missing(parameter, sources, ` ${why}`)
  }
}

/** A fixed default outside its choices or its range is wrong for every user, so that is no usage error. */
async function convertDefault(
  parameter: Parameter,
  value: unknown,
  {file}: Sources,
  ctx: ParamContext,
): Promise<unknown> {
  try {
    return await fromDefault(parameter, value, ctx)
  } catch (error) {
    const {key, info, fallback, secret} = parameter
    const isFixed = value === fallback && info.words.every(({choices, range, format}) => choices ?? range ?? format)
    if (!isFixed || secret || !(error instanceof BadParameter)) throw error
    throw declaredWrongly(ctx.commandPath, `the default of ${quote(key)}: ${error.message}`, file)
  }
}

async function withoutOffer(
  parameter: Parameter,
  sources: Sources,
  ctx: ParamContext,
  mayAsk: boolean,
): Promise<unknown> {
  // With nobody there, a default will do. A confirmation has none that would.
  const takesDefault = !parameter.required && !parameter.confirms
  const asks = mayAsk && Boolean(parameter.settings.prompt) && !(takesDefault && unattended())
  ctx.sources.set(parameter.key, asks ? 'prompt' : 'default')
  let {fallback} = parameter
  if (typeof fallback === 'function') fallback = await (fallback as (ctx: ParamContext) => unknown)(ctx)
  if (fallback === undefined && !parameter.required && parameter.shape.form === 'collection') fallback = []
  if (parameter.secret && ['string', 'number'].includes(typeof fallback)) ctx.run.addSecret(String(fallback))
  if (asks) return fromPrompt(parameter, fallback, sources, ctx)
  if (fallback !== undefined) {
    const convert = (): unknown => convertDefault(parameter, fallback, sources, ctx)
    return fromOffer(parameter, {source: 'default', texts: [], convert}, sources, ctx)
  }
  // A default function may have found nothing.
  if (parameter.settings.required !== false) throw missing(parameter, sources)
  return applyCallback(parameter, undefined, ctx)
}

/** Resolve one parameter into `ctx.params`. A bad value is reported with the parameter's name and the value's place. */
export async function resolveOne(
  parameter: Parameter,
  sources: Sources,
  ctx: ParamContext,
  mayAsk: boolean,
): Promise<void> {
  const {key, state} = parameter
  if (sources.settled?.has(key)) return
  const offer = state ? undefined : findOffer(parameter, sources)
  ctx.labels.set(key, label(parameter.info) + (offer?.place ? ` (from ${offer.place})` : ''))
  if (offer) ctx.sources.set(key, offer.source)
  try {
    const value = await (state
      ? ctx.state(state)
      : offer
        ? fromOffer(parameter, offer, sources, ctx)
        : withoutOffer(parameter, sources, ctx, mayAsk))
    if (parameter.unexposed) return
    Object.defineProperty(ctx.params, key, {value, enumerable: true, writable: true, configurable: true})
  } catch (error) {
    if (!(error instanceof BadParameter) || (error.param ?? key) !== key) throw error
    throw invalidValue(ctx.labels.get(key)!, error)
  }
}

/** `error`, said of the parameter that messages call `name`. */
export function invalidValue(name: string, error: BadParameter): BadParameter {
  const named = new BadParameter(`Invalid value for ${name}: ${error.message}`, {cause: error})
  return Object.assign(named, {code: error.code})
}

/** Eager parameters first; within each half, options as first typed, then arguments, then the rest as declared. */
export function inResolutionOrder(parameters: readonly Parameter[], {typed}: Sources): Parameter[] {
  const typedKeys = [...typed.keys()]
  const rank = ({key, kind, state}: Parameter): number => {
    if (kind === 'argument') return typedKeys.length
    return typed.has(key) ? typedKeys.indexOf(key) : typedKeys.length + (state ? 2 : 1)
  }
  return parameters.toSorted((a, b) => Number(!a.settings.eager) - Number(!b.settings.eager) || rank(a) - rank(b))
}

/** Tell the run about the secrets among a command's values, before any error can quote one. */
export function noteSecrets(parameters: readonly Parameter[], sources: Sources, ctx: ParamContext): void {
  for (const parameter of parameters) {
    if (!parameter.secret || parameter.info.words.length === 0) continue
    const offers = [findOffer(parameter, sources), findOffer(parameter, {...sources, typed: new Map()})]
    const texts = offers.flatMap((offer) => offer?.texts ?? [])
    const items =
      parameter.shape.form === 'scalar'
        ? []
        : texts.flatMap((text) => [...text.split(/\s+/), ...splitText(parameter, text)])
    // An option that lacks its own value takes `--token=…` in place of it.
    const mistaken = parameter.info.flags.flatMap((flag) =>
      ctx.words.filter((word) => word.startsWith(`${flag}=`)).map((word) => word.slice(flag.length + 1)),
    )
    for (const text of [...texts, ...items, ...mistaken]) ctx.run.addSecret(text)
  }
}

/** Whether one of a command's values is stdin. That must be known before any question is asked. */
export function readsStdin(parameters: readonly Parameter[], sources: Sources): boolean {
  return parameters.some((parameter) => {
    const types = wordTypes(parameter.shape).filter((type) => 'readsStdin' in type)
    if (types.length === 0) return false
    const texts = findOffer(parameter, sources)?.texts ?? [parameter.fallback].flat()
    return texts.some((text) => typeof text === 'string' && types.some((type) => type.readsStdin!(text)))
  })
}

/** Resolve all of a command's parameters into `ctx.params`. */
export async function resolveAll(parameters: readonly Parameter[], sources: Sources, ctx: ParamContext): Promise<void> {
  const ordered = inResolutionOrder(parameters, sources)
  for (const {key, info} of parameters) if (!ctx.labels.has(key)) ctx.labels.set(key, label(info))
  for (const parameter of ordered) if (parameter.settings.eager) await resolveOne(parameter, sources, ctx, true)
  if (parameters.some(({settings}) => settings.exclusive ?? settings.dependsOn ?? settings.exactlyOne))
    (await import('./relations.js')).checkRelations(parameters, sources, ctx)
  let {lookFurther} = sources
  for (const parameter of ordered.filter(({settings}) => !settings.eager)) {
    if (lookFurther && parameter.info.envSuffix && !findOffer(parameter, sources)) {
      await lookFurther()
      lookFurther = undefined
      noteSecrets(parameters, sources, ctx)
    }
    await resolveOne(parameter, sources, ctx, true)
  }
  // The keys end up as declared, whatever the order in which they were typed.
  const declared = parameters.filter(({key}) => Object.hasOwn(ctx.params, key))
  ctx.params = {...Object.fromEntries(declared.map(({key}) => [key, ctx.params[key]])), ...ctx.params}
}
