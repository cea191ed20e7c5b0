import {types} from 'node:util'

import type {Context} from '../commands/context.js'
import {scalar, type ParamType} from '../params/param-type.js'
import {BadParameter, messageOf, SayerError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import type {CommonSettings} from './inference.js'

/** Define a custom type. Anything that `parse` throws is reported as an invalid value for the parameter. */
export function custom<Value>(definition: {
  /** The type's name, as shown in help. */
  readonly name: string
  readonly parse: (text: string, ctx: Context) => Value
  /** Returns tab-completion candidates, unless the parameter has its own `complete`. */
  readonly complete?: CommonSettings['complete']
  /** A separator or function that splits an environment variable into several values. Defaults to white space. */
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
