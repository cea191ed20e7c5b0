// These are taken now, before a test can put fake timers in their place.
const nextTick = process.nextTick.bind(process)
const immediately = setImmediate

let turn: Promise<void> | undefined

/** One promise for all the code that runs before Node next waits for anything. It resolves when that code has run. */
export function currentTurn(): Promise<void> {
  // Node runs all promise callbacks that are ready before a tick that one of them has asked for.
  return (turn ??= Promise.resolve()
    .then(() => new Promise<void>(nextTick))
    .then(() => (turn = undefined)))
}

/** Wait for the next turn of the event loop. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => immediately(resolve))
}
