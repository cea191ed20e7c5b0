import {types} from 'node:util'

import type {Context} from '../commands/context.js'
import {scalar, type ParamType} from '../params/param-type.js'
import {BadParameter, messageOf, SayerError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import type {CommonSettings} from './inference.js'

/** A type of your own. Whatever `parse` throws is reported as a bad value of the parameter. */
export function custom<Value>(definition: {
  /** What help calls a value of this type. */
  readonly name: string
  readonly parse: (text: string, ctx: Context) => Value
  /** Gives the words that TAB offers, unless the parameter has a `complete` of its own. */
  readonly complete?: CommonSettings['complete']
  /** Where a variable with several values splits, in place of at white space; or a function that splits it. */
  readonly splitEnv?: string | RegExp | ((text: string) => readonly string[])
}): ParamType<Awaited<Value>> {
  const {name, complete, splitEnv} = definition
  const split = (text: string): readonly string[] =>
    typeof splitEnv === 'function' ? splitEnv(text) : text.split(splitEnv!).filter(Boolean)
  return scalar({
    name,
    complete,
    ...(splitEnv !== undefined && {splitEnv: split}),
    parse(text, ctx: Context) {
      const refuse = (error: unknown): never => {
        if (error instanceof SayerError) throw error
        throw new BadParameter(`${quote(text)} is not a valid ${definition.name}: ${messageOf(error)}`, {cause: error})
      }
      try {
        const value = definition.parse(text, ctx)
        return types.isPromise(value) ? value.catch(refuse) : value
      } catch (error) {
        return refuse(error)
      }
    },
  })
}
