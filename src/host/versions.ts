import {join} from 'node:path'

import {locatePackage, readJsonFile, type PackageJson, type PluginPackage} from '../packages/package.js'
import {HANDED_OVER_BY, pinnedFor, type Copy} from '../packages/pinned.js'
import {PACKAGE_ROOT, VERSION} from '../system/installation.js'
import * as libraries from '../system/libraries.js'
import {quote} from '../system/printable.js'
import {hintAtYarn} from '../system/yarn.js'
import type {Host} from './host.js'

const named = ({version, root}: Copy): string => `sayer ${version} in ${root}`

function copiesOfSayer({setup}: Host): string[] {
  const running = named({root: PACKAGE_ROOT, version: VERSION})
  const other = Reflect.get(globalThis, HANDED_OVER_BY) as Copy | undefined
  if (other) return [`The project's own ${running} runs here, in place of ${named(other)}.`]
  const pinned = setup.app === 'sayer' && setup.projectFile ? pinnedFor(setup.projectRoot) : undefined
  return pinned && !pinned.copy
    ? [
        `${pinned.manifest} names sayer, which is not installed, so ${running} runs in its place.${hintAtYarn(setup.projectRoot)}`,
      ]
    : []
}

function installedVersion(name: string, from: string): string | undefined {
  const root = locatePackage(name, from)
  try {
    return root && readJsonFile<PackageJson>(join(root, 'package.json')).version
  } catch {
    return undefined
  }
}

/** A sentence for each of a plugin's `engines` and peers that is not as it wants. */
export function unmetNeeds({name, root, manifest}: PluginPackage, {program}: Host): string[] {
  const ours = new Map([
    [program.name, program.version],
    ['sayer', VERSION],
    ['node', process.versions.node],
  ])
  const {satisfies, validRange} = libraries.semver()
  const sentences: string[] = []
  for (const field of ['engines', 'peerDependencies'] as const) {
    for (const [needed, range] of Object.entries(manifest[field] ?? {})) {
      // Of engines such as npm we know nothing, and a range such as `workspace:*` is not ours to judge.
      if ((field === 'engines' && !ours.has(needed)) || !validRange(range)) continue
      const version = ours.get(needed) ?? installedVersion(needed, root)
      const isMet = version
        ? satisfies(version, range, {includePrerelease: true})
        : manifest.peerDependenciesMeta?.[needed]?.optional
      if (!isMet)
        sentences.push(
          `The plugin ${quote(name)} wants ${needed} ${range} by its '${field}', but ${version ? `this is ${version}` : 'there is none'}.`,
        )
    }
  }
  return sentences
}

/** What is worth knowing of the versions in use: of Sayer itself, and of what plugins ask for. */
export function versionNotes(host: Host): string[] {
  return [...copiesOfSayer(host), ...host.setup.packages.flatMap((plugin) => unmetNeeds(plugin, host))]
}
