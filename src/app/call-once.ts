// `ctx.call(line, {once: true})`.

import type {Invocation} from '../commands/invocation.js'
import type {Run} from '../commands/run.js'
import {SayerError} from '../system/errors.js'
import type {Route} from '../tree/route.js'
import type {Step} from '../tree/step.js'

/** A call that may share its result. */
export interface Call {
  readonly name: string
  readonly invocation: Invocation
  readonly result: Promise<unknown>
}

interface Calls {
  /** The first call of each command with its arguments. */
  readonly first: Map<string, Call>
  /** For each call that is not over, the first one, whose result it needs. That may be itself. */
  readonly needs: Map<Call, Call>
}

const callsOfRuns = new WeakMap<Run, Calls>()

/** What was given to a command or group, without what an alias, another spelling or another order changes. */
function givenTo({node, scan, words}: Step): unknown {
  const values = [...scan.typed].map(([key, typed]) => {
    const {switches, offFlags} = node.scannable.find((info) => info.key === key) ?? {}
    const meaningOf = (flag: string): unknown =>
      switches?.findIndex(({flags}) => flags.includes(flag)) ?? (offFlags?.includes(flag) || flag.startsWith('--no-'))
    return JSON.stringify([key, typed.flags.map(meaningOf), typed.words])
  })
  const {isGroup, isOclif} = node.description
  return [node.path, values.sort(), isGroup ? [] : isOclif ? words : scan.extra]
}

/** The calls from `start` on, each of which waits for the next, if the last is one that `waiter` was called within. */
function loopFrom(start: Call, waiter: Call, needs: Calls['needs'], seen = new Set<Call>()): Call[] | undefined {
  if (waiter.invocation.isWithin(start.invocation)) return [start]
  seen.add(start)
  for (const [inner, needed] of needs) {
    if (seen.has(needed) || !inner.invocation.isWithin(start.invocation)) continue
    const rest = loopFrom(needed, waiter, needs, seen)
    if (rest) return [start, ...rest]
  }
  return undefined
}

/** The result of an earlier call of the same route. If there was none, later ones get that of `call`. */
export function shareOrClaim({groups, commands, help, deadEnd}: Route, call: Call): Promise<unknown> | undefined {
  const steps = [...groups, ...commands]
  if (help || deadEnd || steps.some(({scan}) => scan.error)) return undefined
  const {run} = call.invocation
  const calls: Calls = callsOfRuns.get(run) ?? {first: new Map(), needs: new Map()}
  callsOfRuns.set(run, calls)

  const key = JSON.stringify(steps.map(givenTo))
  const earlier = calls.first.get(key)
  const loop = earlier && calls.needs.has(earlier) ? loopFrom(earlier, call, calls.needs) : undefined
  if (loop) {
    const names = [...loop, call].map(({name}) => name)
    throw new SayerError(`The commands call each other in a loop: ${names.join(' -> ')}.`)
  }
  if (!earlier) calls.first.set(key, call)
  calls.needs.set(call, earlier ?? call)
  const forget = (): unknown => calls.needs.delete(call)
  call.result.then(forget, forget)
  return earlier?.result
}
