import {join} from 'node:path'

import type {Run} from '../commands/run.js'
import {specOf} from '../commands/spec.js'
import {groupSource, joinSources, Node, type Mount, type Source} from '../commands/tree.js'
import {OclifBridge} from '../hooks/oclif-bridge.js'
import {CommandFiles} from '../host/command-files.js'
import {attachSurroundings, type Surroundings} from '../host/current.js'
import {FolderSource} from '../host/folder-source.js'
import {Host, type HostOptions} from '../host/host.js'
import {Param, type Params} from '../params/declarations.js'
import {scannable} from '../params/parameter.js'
import {scan} from '../params/scan.js'
import {path} from '../params/types/paths.js'
import {Cache} from '../system/cache.js'
import {appFolder} from '../system/folders.js'
import {PACKAGE_ROOT} from '../system/installation.js'
import {dispatch} from './dispatch.js'
import type {Sayer} from './sayer.js'

/** What one run of an app works with. */
export interface Session extends Surroundings {
  readonly run: Run
  readonly oclif: OclifBridge
}

const hostOption = (settings: Param['declaration']['settings']): Param =>
  new Param({kind: 'option', settings: {required: false, ...settings}, unexposed: true, typedOnly: true})

/** The options that an app with `host: true` has. */
export function hostParams(): Params {
  return {
    '\0config': hostOption({
      flags: ['--config'],
      type: path({file: true}),
      help: "Use this file as the project's config.",
    }),
    '\0bare': hostOption({flags: ['--no-plugins'], default: false, help: 'Run with the built-in commands alone.'}),
  }
}

/** The host's options are needed before there is a tree to route in, so the root's words are scanned for them first. */
function readHostOptions(app: Sayer, argv: readonly string[]): HostOptions {
  const params = scannable(specOf(app, app.name).parameters)
  const {typed} = scan({params, allowInterspersedArgs: false, ignoreUnknownOptions: true}, argv)
  return {configFile: typed.get('\0config')?.words.at(-1), bare: typed.has('\0bare')}
}

/** These work in any app. The others manage what only a host has. */
const BUILTINS_WITHOUT_HOST = ['completion', 'docs']

/** A shell evaluates all that `completion` prints, and `doctor` must work while a hook is broken. */
const STANDING_ALONE = ['completion', 'doctor']

function builtinSource({builtins, isHost, isSingleCommand}: Sayer): Source {
  const folder = (): FolderSource => new FolderSource(join(PACKAGE_ROOT, 'plugins'), {origin: {plugin: ''}})
  const chosen = builtins === true ? (isHost ? undefined : BUILTINS_WITHOUT_HOST) : builtins || []
  const isChosen = (name: string): boolean => chosen?.includes(name) ?? true
  return {
    find(name) {
      // Any app with commands answers `completion`, as it does `help`. Choosing it only adds it to the list.
      const mount = isChosen(name) || (name === 'completion' && !isSingleCommand) ? folder().find(name) : undefined
      return mount && {...mount, standsAlone: STANDING_ALONE.includes(name)}
    },
    list: () =>
      chosen?.length === 0
        ? []
        : folder()
            .list()
            .filter(({name}) => isChosen(name)),
  }
}

/** Gives one run's files, made when they are first wanted: an app whose commands are all in code has none. */
export function filesFor(app: string, run: Run): () => CommandFiles {
  let files: CommandFiles | undefined
  return () => (files ??= new CommandFiles(new Cache(appFolder(app, 'cache')), run.isIsolated))
}

/** Join a tree and a host, if there is one, into a session. */
export function toSession(run: Run, app: {name: string; version?: string}, surroundings: Surroundings): Session {
  const {host, newRoot} = surroundings
  const oclif = new OclifBridge({
    app: {name: app.name, version: app.version ?? '0.0.0', root: PACKAGE_ROOT},
    packages: host?.packages ?? [],
    newRoot,
    runLine: (argv) => dispatch(session, argv, {nested: true}),
  })
  const session: Session = {...surroundings, run, oclif}
  attachSurroundings(run, session)
  run.oclifConfig = () => oclif.basicConfig((kind) => appFolder(app.name, kind))
  return session
}

/** Read the app's settings, and lay out where its commands come from. */
export async function openSession(app: Sayer, run: Run, argv: readonly string[], completing = false): Promise<Session> {
  const files = filesFor(app.name, run)
  const host = app.isHost ? await Host.open(app.name, files(), {...readHostOptions(app, argv), completing}) : undefined
  const origin = {plugin: ''}
  const commands = joinSources([...(host?.sources ?? []), groupSource(app, origin), builtinSource(app)])
  const mount: Mount = {name: app.name, origin, load: () => app, commands}
  const overrides = {
    envPrefix: host?.setting('envPrefix') ?? app.settings.envPrefix,
    abbreviations: host?.setting('abbreviations') ?? app.settings.abbreviations,
  }
  return toSession(run, app, {host, files, newRoot: () => new Node(mount, run, undefined, overrides)})
}
