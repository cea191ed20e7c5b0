// The scripts of a `package.json`, as commands.

import {dirname, join, relative} from 'node:path'

import {command} from '../commands/base-command.js'
import type {Context} from '../commands/context.js'
import type {AnyCommand} from '../commands/group.js'
import {checkOwner, rootOf} from '../config/search.js'
import {Argument} from '../declarations/declarations.js'
import {readJsonFile} from '../packages/package.js'
import {configText, isConfigMap} from '../params/config-value.js'
import {messageOf} from '../system/errors.js'
import {currentFolder} from '../system/folders.js'
import {printableLine, quote} from '../system/printable.js'
import {statOf} from '../system/stat.js'
import {nodeOf} from '../tree/node.js'
import type {Mount, Origin, Source} from '../tree/source.js'
import type {Setup} from './setup.js'

const ORIGIN: Origin = {plugin: 'package.json', section: 'Scripts', isScript: true}

/** No script takes the place of these built-ins. */
const RESERVED = ['help', 'completion', 'plugins', 'doctor', 'mcp']

/** The scripts that package managers run by themselves. Each may also have `pre` or `post` before it. */
const LIFECYCLE =
  /^(?:pre|post)?(?:install|uninstall|prepare|publish|version|dependencies)$|^(?:prepublishOnly|prepack|postpack|pnpm:devPreinstall)$/

const isWithin = (path: string, top: string): boolean => !/^\.\.(?:[/\\]|$)|^[a-z]:/i.test(relative(top, path))

/** The folders of the project and of those that it inherits from, the nearest first. */
function projectFolders({layers, projectFolder}: Setup): string[] {
  const inherited = layers.filter(({isInherited}) => isInherited).map(({file}) => rootOf(file))
  return projectFolder ? [projectFolder, ...inherited.filter((folder) => isWithin(projectFolder, folder))] : []
}

/** The `package.json` files from the working folder upwards. If there is a project, they are within that. */
function* findManifests(projects: readonly string[]): Generator<string> {
  const [project] = projects
  const here = currentFolder()
  let folder = project && !(here && isWithin(here, project)) ? project : here
  while (folder !== undefined && (!project || projects.some((top) => isWithin(folder!, top)))) {
    const file = join(folder, 'package.json')
    if (statOf(file)?.isFile()) yield file
    folder = dirname(folder) === folder ? undefined : dirname(folder)
  }
}

/** The command line of each script. A key such as `//` is a comment. */
function readScripts(file: string): Map<string, string> {
  const manifest = readJsonFile<unknown>(file)
  const scripts = isConfigMap(manifest) && isConfigMap(manifest.scripts) ? manifest.scripts : {}
  const lines = Object.entries(scripts).map(([name, line]) => [name, configText(line) ?? ''] as const)
  return new Map(lines.filter(([name, line]) => line.trim() !== '' && !/^(?:$|-|#|\/\/)/.test(name)))
}

function matches(name: string, pattern: string): boolean {
  const parts = pattern.split('*').map((part) => part.replace(/\W/g, '\\$&'))
  return new RegExp(`^${parts.join('.*')}$`, 's').test(name)
}

/** Whether `a:b` is a way to type another command, which then wins. */
async function spellsCommand(name: string, ctx: Context): Promise<boolean> {
  const parts = name.split(':')
  let node = parts.length > 1 ? nodeOf(ctx) : undefined
  for (const part of parts) {
    // A broken group is reported by its own commands.
    if (node?.parent) await node.describe().catch(() => {})
    node = await node?.child(part).catch(() => undefined)
  }
  return node !== undefined && (!node.mount.origin.isBuiltIn || RESERVED.includes(parts[0]!))
}

/** The scripts that the `scripts` setting makes commands. A `package.json` that cannot be read gets a warning. */
export function scriptSource(setup: Setup, warn: (message: string) => void): Source {
  const projects = projectFolders(setup)
  const [file] = findManifests(projects)
  let scripts = new Map<string, string>()
  try {
    if (file && projects.length === 0) checkOwner(file, 'Its scripts are left out.')
    if (file) scripts = readScripts(file)
  } catch (error) {
    warn(messageOf(error))
  }
  const wanted = setup.setting('scripts')
  const patterns = typeof wanted === 'object' ? wanted : ['*']

  function toCommand(name: string): AnyCommand {
    const [, around] = /^(?:pre|post)(.+)/s.exec(name) ?? []
    const isAutomatic = LIFECYCLE.test(name) || scripts.has(around!)
    return command({
      shortHelp: printableLine(scripts.get(name)!.replace(/\s+/g, ' ')),
      hidden: isAutomatic && !patterns.includes(name),
      mcp: false,
      params: {args: Argument({passThrough: true, help: 'Arguments for the script.'})},
      async run({args}, ctx) {
        const {runScript} = await import('../exec/script.js')
        await runScript({file: file!, name, project: projects.at(-1)}, args, ctx.invocation)
      },
    })
  }
  async function find(name: string, ctx: Context): Promise<Mount | undefined> {
    if (!scripts.has(name) || !patterns.some((pattern) => matches(name, pattern))) return undefined
    if (RESERVED.includes(name) || setup.aliases.has(name) || (await spellsCommand(name, ctx))) return undefined
    return {name, origin: ORIGIN, place: `the script in ${file}`, givesWay: true, load: () => toCommand(name)}
  }
  async function list(ctx: Context): Promise<Mount[]> {
    const mounts = await Promise.all([...scripts.keys()].map((name) => find(name, ctx)))
    return mounts.filter((mount) => mount !== undefined)
  }
  return {find, list}
}

/** In a package of a workspace, the scripts of the root are not commands. This says where to run one. */
export function hintAtScript(setup: Setup, name: string): string {
  const [, ...above] = findManifests(projectFolders(setup))
  try {
    const file = above.find((one) => readScripts(one).has(name))
    return file ? ` Only the nearest package.json counts. For the script ${quote(name)}, go to ${dirname(file)}.` : ''
  } catch {
    return ''
  }
}
