// Messages for settings that the user has made, and that have no effect on this run.

import {dirname, resolve} from 'node:path'

import {isConfigMap} from '../params/config-value.js'
import {sectionsFor, standsFor} from '../params/defaults.js'
import type {Scan} from '../params/scan.js'
import {pathIn} from '../system/path-in.js'
import {quote} from '../system/printable.js'
import {statOf} from '../system/stat.js'
import {suggest} from '../terminal/suggest.js'
import type {Setup} from './setup.js'

/** Why `--config` or `--no-plugins`, as scanned for the app, has had no effect, if it has had none. */
export function unheededOption({options, projectFile}: Setup, {typed, inherited}: Scan): string | undefined {
  if (!options) return undefined
  const file = typed.get('--config')?.words.at(-1)
  const isOtherFile = file !== undefined && file !== options.configFile && resolve(file) !== projectFile
  const flag = isOtherFile ? '--config' : typed.has('--no-plugins') && !options.bare ? '--no-plugins' : undefined
  if (!flag) return undefined
  // The value of an option that only a project declares hides all that follows it from the first look at the command
  // line.
  if (inherited.size > 0) return "Put '--config' and '--no-plugins' before the options of a project or a plugin."
  return `${quote(flag)} works only when it is typed: the config has been read before an alias or ctx.call() is followed.`
}

/** Warnings for the project's defaults that the command at `path` has no parameter for. */
export function unusedDefaults(setup: Setup, path: readonly string[], parameters: readonly {key: string}[]): string[] {
  const keys = parameters.map(({key}) => key)
  return setup.layers.flatMap(({defaults, file, scope, isInherited}) => {
    const sections = scope === 'project' && !isInherited ? sectionsFor(defaults, path).filter(isConfigMap) : []
    const unused = sections.flatMap(Object.keys).filter((key) => !keys.some((name) => standsFor(key, name)))
    return unused.map(
      (key) => `${file}: unknown key ${quote(['defaults', ...path, key].join('.'))}.${suggest(key, keys)}`,
    )
  })
}

/** A sentence for the user who has made a `plugins` folder where it is not read, or nothing. */
export function hintAtStrayPlugins({app, options, layers, projectFile, projectRoot}: Setup): string {
  if (!options || options.bare) return ''
  const folder = pathIn(projectRoot, 'plugins')
  if (!statOf(folder)?.isDirectory()) return ''
  if (!projectFile) return ` The folder 'plugins' is read only beside a config file, such as an empty .${app}rc.yaml.`
  // Whoever has named other folders has no use for the hint.
  const beside = pathIn(dirname(projectFile), 'plugins')
  const folders = layers.flatMap(({pluginDirs = []}) => pluginDirs)
  if (folders.includes(folder) || !folders.includes(beside)) return ''
  return ` The folder ${folder} is not read. For that, add 'pluginDirs: [../plugins]' to ${projectFile}.`
}
