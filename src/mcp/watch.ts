// Reports when the list of tools may have changed. It only looks at files, so that no code runs which nobody has
// called.

import {readdirSync} from 'node:fs'
import {join} from 'node:path'
import {setTimeout as sleep} from 'node:timers/promises'

import {SCRIPT} from '../loader/file-names.js'
import {statOf} from '../system/stat.js'

// In milliseconds. File system events differ by platform, and miss folders that do not exist yet.
const INTERVAL = 1000

/** A line for the file at `path`, or for each script below it, that changes when that does. */
function* stampsAt(path: string, seen: Set<string>, isNamed = true): Generator<string> {
  const stats = statOf(path)
  if (stats?.isFile() && (isNamed || SCRIPT.test(path))) yield `${path} ${stats.mtimeMs} ${stats.size} ${stats.ino}`
  // A link may lead in a circle.
  if (!stats?.isDirectory() || seen.has(`${stats.dev} ${stats.ino}`)) return
  seen.add(`${stats.dev} ${stats.ino}`)
  for (const name of namesIn(path)) yield* stampsAt(join(path, name), seen, false)
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).filter((name) => !/^\.|^node_modules$|^_.*-types$|\.(?:test|spec)\./.test(name))
  } catch {
    return []
  }
}

function stampOfAll(paths: readonly string[]): string {
  const seen = new Set<string>()
  return paths.flatMap((path) => [...stampsAt(path, seen)]).join('\n')
}

/**
 * Call `onChange` whenever one of the files and folders that `findSources` returns changes, until `signal` is aborted.
 * It resolves once it has had its first look.
 */
export async function watch(
  findSources: () => Promise<readonly string[]>,
  onChange: () => void,
  signal: AbortSignal,
): Promise<void> {
  let sources = await findSources()
  let stamp = stampOfAll(sources)
  async function poll(): Promise<void> {
    for (;;) {
      await sleep(INTERVAL, undefined, {signal, ref: false})
      if (stampOfAll(sources) === stamp) continue
      // A config file may name other folders now. While it is broken, it names none.
      sources = [...new Set([...sources, ...(await findSources())])]
      stamp = stampOfAll(sources)
      onChange()
    }
  }
  // It ends only when the server does.
  poll().catch(() => {})
}
