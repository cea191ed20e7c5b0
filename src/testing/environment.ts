import {promisify} from 'node:util'

import {current, divert} from './divert.js'

/** The functions of `node:child_process` that start a child process. */
export const SPAWNERS = ['spawn', 'spawnSync', 'exec', 'execSync', 'execFile', 'execFileSync', 'fork'] as const

/** One of those. */
export type Spawner = ((...args: unknown[]) => unknown) & {[promisify.custom]?: Spawner}

/** One object that is each invocation's own environment, since `import {env} from 'node:process'` holds on to it. */
function environmentOfCaller(real: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const env = (): NodeJS.ProcessEnv => current.getStore()?.env ?? real
  return new Proxy<NodeJS.ProcessEnv>(
    {},
    {
      get: (_, key) => Reflect.get(env(), key) as unknown,
      set: (_, key, value) => Reflect.set(env(), key, String(value)),
      has: (_, key) => Reflect.has(env(), key),
      deleteProperty: (_, key) => Reflect.deleteProperty(env(), key),
      ownKeys: () => Reflect.ownKeys(env()),
      getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(env(), key),
    },
  )
}

/** `spawner`, with the options that `more` adds to those of each call. */
export function withOptions(spawner: Spawner, more: (options: object) => object | undefined): Spawner {
  function spawn(command: unknown, ...rest: unknown[]): unknown {
    const options = rest.find(
      (item): item is object => typeof item === 'object' && item !== null && !Array.isArray(item),
    )
    const added = more(options ?? {})
    if (!added) return spawner(command, ...rest)
    const callbacks = rest.filter((item) => typeof item === 'function')
    return spawner(command, ...rest.filter(Array.isArray), {...options, ...added}, ...callbacks)
  }
  const promising = spawner[promisify.custom]
  return Object.assign(spawn, promising && promising !== spawner && {[promisify.custom]: withOptions(promising, more)})
}

/** Node 24 gives a child the real environment, whatever `process.env` is, unless the options name another. */
function passingEnvironment({env = current.getStore()?.env}: {env?: object}): object | undefined {
  return current.getStore() && {env}
}

/** Give each invocation its own environment variables, and pass them on to the child processes that it starts. */
export function divertEnvironment(processes: readonly NodeJS.Process[]): void {
  for (const one of processes) {
    const env = environmentOfCaller(one.env)
    divert(one, 'env', () => env, env)
  }
  const programs = process.getBuiltinModule('node:child_process')
  for (const name of SPAWNERS) {
    const spawner = withOptions(programs[name] as Spawner, passingEnvironment)
    divert(programs, name, () => spawner, spawner)
  }
}
