import {promisify} from 'node:util'

import {current, divert} from './divert.js'

type Spawner = ((...args: unknown[]) => unknown) & {[promisify.custom]?: Spawner}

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

/** Node 24 gives a child the real environment, whatever `process.env` is, unless the options name another. */
function passingEnvironment(spawner: Spawner): Spawner {
  function spawn(command: unknown, ...rest: unknown[]): unknown {
    const env = current.getStore()?.env
    if (!env) return spawner(command, ...rest)
    const options = rest.find((item) => typeof item === 'object' && item && !Array.isArray(item)) as
      {env?: object} | undefined
    const callbacks = rest.filter((item) => typeof item === 'function')
    return spawner(command, ...rest.filter(Array.isArray), {...options, env: options?.env ?? env}, ...callbacks)
  }
  const promising = spawner[promisify.custom]
  return Object.assign(spawn, promising && promising !== spawner && {[promisify.custom]: passingEnvironment(promising)})
}

/** Give each invocation its own variables, and pass them on to the programs that it starts. */
export function divertEnvironment(): void {
  const env = environmentOfCaller(process.env)
  divert(process, 'env', () => env, env)
  const programs = process.getBuiltinModule('node:child_process')
  for (const name of ['spawn', 'spawnSync', 'exec', 'execSync', 'execFile', 'execFileSync', 'fork'] as const) {
    const spawner = passingEnvironment(programs[name] as Spawner)
    divert(programs, name, () => spawner, spawner)
  }
}
