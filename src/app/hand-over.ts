import {resolve} from 'node:path'

import {readRequest} from '../completion/protocol.js'
import {checkOwner, findConfig, rootOf} from '../config/search.js'
import {isKnownProject} from '../host/known-projects.js'
import {HANDED_OVER_BY, pinnedFor, type Copy} from '../packages/pinned.js'
import {appFolder} from '../system/folders.js'
import {COMPLETE} from '../system/hidden-words.js'
import {PACKAGE_ROOT, VERSION} from '../system/installation.js'
import {readHostOptions} from './host-options.js'
import type {Sayer} from './sayer.js'

/** The config file of the project whose code this command line may run. */
function projectFileFor(app: Sayer, argv: readonly string[]): string | undefined {
  const isCompleting = argv[0] === COMPLETE
  const {configFile, bare, skipsProject} = readHostOptions(
    app,
    app.name,
    isCompleting ? readRequest(argv.slice(1)).words : argv,
  )
  if (bare || skipsProject) return undefined
  const file = configFile === undefined ? findConfig(process.cwd(), app.name) : resolve(configFile)
  if (file && configFile === undefined) checkOwner(file)
  return file && isCompleting && !isKnownProject(file, appFolder(app.name, 'data')) ? undefined : file
}

/** The binary of the project's own Sayer, if that is to take this run. The process is made ready for it. */
export function handOver(app: Sayer): string | undefined {
  if (HANDED_OVER_BY in globalThis) return undefined
  try {
    const file = projectFileFor(app, process.argv.slice(2))
    const {copy} = (file && pinnedFor(rootOf(file))) || {}
    if (!copy || copy.root === PACKAGE_ROOT) return undefined
    Reflect.set(globalThis, HANDED_OVER_BY, {root: PACKAGE_ROOT, version: VERSION} satisfies Copy)
    return (process.argv[1] = copy.bin)
  } catch {
    // What is wrong with the project is for the run to report.
    return undefined
  }
}
