import type {Context} from '../commands/context.js'
import {scalar, type ParamType} from '../params/param-type.js'
import {BadParameter, messageOf, SayerError} from '../terminal/errors.js'
import {quote} from '../terminal/printable.js'

/** A type of your own. Whatever `parse` throws is reported as a bad value of the parameter. */
export function custom<Value>(definition: {
  /** What help calls a value of this type. */
  readonly name: string
  readonly parse: (text: string, ctx: Context) => Value
}): ParamType<Awaited<Value>> {
  return scalar({
    name: definition.name,
    parse(text, ctx: Context) {
      const refuse = (error: unknown): never => {
        if (error instanceof SayerError) throw error
        throw new BadParameter(`${quote(text)} is not a valid ${definition.name}: ${messageOf(error)}`, {cause: error})
      }
      try {
        const value = definition.parse(text, ctx)
        return value instanceof Promise ? value.catch(refuse) : value
      } catch (error) {
        return refuse(error)
      }
    },
  })
}
