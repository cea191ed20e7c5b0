// Peer dependencies are installed in a second step, so that npm never fetches the host, which is already running.

import {existsSync, mkdirSync, rmSync, writeFileSync} from 'node:fs'
import {join, posix} from 'node:path'

import * as libraries from '../system/libraries.js'
import {readJsonFile, type PackageJson} from './package.js'

interface Locked extends PackageJson {
  readonly hasInstallScript?: boolean
}

type Packages = ReadonlyMap<string, Locked>

/** The packages that npm has put into `folder`, by their paths from it. */
export function installedPackages(folder: string): Packages {
  const file = join(folder, 'node_modules', '.package-lock.json')
  return new Map(
    Object.entries(existsSync(file) ? readJsonFile<{packages: Record<string, Locked>}>(file).packages : {}),
  )
}

/** The package `name` as that at `path` would find it. Nothing above the install folder counts. */
function findFrom(path: string, name: string, packages: Packages): Locked | undefined {
  const found = packages.get(posix.join(path, 'node_modules', name))
  return found ?? (path === '.' ? undefined : findFrom(posix.dirname(path), name, packages))
}

function lacksPeer(path: string, hosts: readonly string[], packages: Packages): boolean {
  const {peerDependencies = {}, peerDependenciesMeta = {}} = packages.get(path)!
  return Object.entries(peerDependencies).some(([name, range]) => {
    if (hosts.includes(name) || peerDependenciesMeta[name]?.optional) return false
    const version = findFrom(path, name, packages)?.version
    return version === undefined || !libraries.semver().satisfies(version, range)
  })
}

/** Install the peers that any package in `folder` lacks, other than the `hosts`. `install` runs `npm install` there. */
export async function installPeers(
  folder: string,
  hosts: readonly string[],
  install: (args: readonly string[]) => Promise<unknown>,
): Promise<void> {
  const packages = installedPackages(folder)
  if (![...packages.keys()].some((path) => lacksPeer(path, hosts, packages))) return

  // npm cannot leave out one peer, so it is given an empty package in place of each host.
  const empty = join(folder, 'host')
  mkdirSync(empty)
  writeFileSync(join(empty, 'package.json'), '{"name": "host", "version": "0.0.0"}\n')
  const absent = hosts.filter((name) => !packages.has(`node_modules/${name}`))
  const overrides = Object.fromEntries(absent.map((name) => [name, `file:${empty}`]))
  const manifest = join(folder, 'package.json')
  writeFileSync(manifest, JSON.stringify({...readJsonFile<object>(manifest), overrides}, null, 2))
  // Without `--force`, two packages that disagree about a peer would stop the install.
  await install(['--legacy-peer-deps=false', '--include=peer', '--force'])
  for (const name of absent) rmSync(join(folder, 'node_modules', name), {recursive: true, force: true})
}
