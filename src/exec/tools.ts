// The tools that packages install in `node_modules/.bin`.

import {existsSync, readFileSync, realpathSync} from 'node:fs'
import {basename, dirname, join} from 'node:path'

import {quote} from '../system/printable.js'

interface Manifest {
  readonly name?: string
  readonly version?: string
  readonly bin?: string | object
  readonly dependencies?: object
  readonly devDependencies?: object
}

/** The folders of installed tools that npm would put on the path for a script in `folder`. */
export function toolFolders(folder: string): string[] {
  const tools = join(folder, 'node_modules', '.bin')
  return [...(existsSync(tools) ? [tools] : []), ...(dirname(folder) === folder ? [] : toolFolders(dirname(folder)))]
}

function manifestIn(folder: string): Manifest {
  try {
    return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8').trim()) as Manifest
  } catch {
    return {}
  }
}

/** The version of the tool at `path`, if its package can be found. */
function versionOf(path: string): string | undefined {
  const hasTool = ({name = '', bin}: Manifest): boolean =>
    typeof bin === 'object' ? basename(path) in Object(bin) : basename(name) === basename(path)
  let folder = dirname(realpathSync(path))
  for (; folder !== dirname(folder) && basename(folder) !== 'node_modules'; folder = dirname(folder))
    if (hasTool(manifestIn(folder))) return manifestIn(folder).version
  // pnpm, and npm on Windows, write a script in place of a link.
  const modules = dirname(dirname(path))
  const {dependencies, devDependencies} = manifestIn(dirname(modules))
  const names = [basename(path), ...Object.keys({...dependencies, ...devDependencies})]
  return names.map((name) => manifestIn(join(modules, name))).find(hasTool)?.version
}

/** A warning if `program` is a tool of the project in `root`, and the package in `cwd` has another version of it. */
export function shadowedTool(program: string, root: string, cwd: string): string | undefined {
  if (program === '' || program !== basename(program)) return undefined
  const [used, own] = [root, cwd].map((folder) =>
    toolFolders(folder)
      .map((tools) => join(tools, program))
      .find((path) => existsSync(path)),
  )
  if (!used || !own || realpathSync(used) === realpathSync(own)) return undefined
  const [usedVersion, ownVersion] = [versionOf(used), versionOf(own)]
  if (usedVersion !== undefined && usedVersion === ownVersion) return undefined
  const named = (path: string, version: string | undefined): string => (version ? `${path} (${version})` : path)
  return `exec() runs ${quote(program)} from ${named(used, usedVersion)}, not ${named(own, ownVersion)}. For that one, pass its path.`
}
