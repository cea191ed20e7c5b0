import {echo, State, type Context} from 'sayer'

class Stopwatch extends State {
  readonly startedAt = performance.now()
}

export function start(ctx: Context): void {
  ctx.state(Stopwatch)
}

export function report(ctx: Context): void {
  const elapsed = Math.round(performance.now() - ctx.state(Stopwatch).startedAt)
  echo(`(${ctx.commandPath} took ${elapsed} ms)`, {err: true})
}
