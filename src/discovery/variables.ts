// A description may hold the value of an environment variable, as a default does. That may be a secret, so the cache
// gets its name.

import type {Finding} from './job.js'

// A shorter value is no secret, and would match by chance.
const SHORTEST = 4

const placeholder = (name: string): string => `{{${name}}}`

function replaceIn<Data>(data: Data, pairs: readonly (readonly [string, string])[]): Data {
  const replace = (text: string): string => pairs.reduce((rest, [from, to]) => rest.replaceAll(from, () => to), text)
  return JSON.parse(
    JSON.stringify(data, (_, item: unknown) => (typeof item === 'string' ? replace(item) : item)),
  ) as Data
}

/** A finding without the values of these environment variables. */
export function hideVariables(finding: Finding, names: readonly string[], env: NodeJS.ProcessEnv): Finding {
  const text = JSON.stringify(finding)
  const isShown = (value = ''): boolean => value.length >= SHORTEST && text.includes(JSON.stringify(value).slice(1, -1))
  const hidden = names.filter((name) => isShown(env[name])).sort((a, b) => env[b]!.length - env[a]!.length)
  if (hidden.length === 0) return finding
  return {
    ...replaceIn(
      finding,
      hidden.map((name) => [env[name]!, placeholder(name)]),
    ),
    hidden,
  }
}

/** Part of a finding that still holds, with the values of its `hidden` environment variables back in place. */
export function showVariables<Data>(data: Data, hidden: readonly string[] | undefined): Data {
  if (!hidden || data === undefined) return data
  return replaceIn(
    data,
    hidden.toReversed().map((name) => [placeholder(name), process.env[name] ?? '']),
  )
}
