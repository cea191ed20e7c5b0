import {execFileSync} from 'node:child_process'
import {join} from 'node:path'

import {folderWith, once, ROOT} from './folders.js'
import {userEnvironment} from './project.js'

/** Run npm as a user with an empty home, and give its output. */
export function npm(cwd, ...args) {
  return execFileSync('npm', args, {cwd, env: userEnvironment(folderWith()), encoding: 'utf8', stdio: 'pipe'})
}

/** Pack the package in `folder`, and give the tarball's path. */
export function pack(folder) {
  const destination = folderWith()
  return join(destination, npm(folder, 'pack', '--silent', '--pack-destination', destination).trim())
}

/** Install a package globally under a new prefix, and give the path of its binary. */
export function installGlobally(bin, ...args) {
  const prefix = folderWith()
  npm(prefix, 'install', '--global', '--prefix', prefix, ...args)
  return join(prefix, 'bin', bin)
}

/** The tarball of this checkout. */
export const tarball = () => once('tarball', () => pack(ROOT))

/** The binary of a global install from that tarball. */
export const installedBin = () => once('installed', () => installGlobally('sayer', tarball()))

/** Make `folder` a git repository with one commit, and give its URL. */
export function gitUrlOf(folder) {
  for (const args of ['init', 'add .', '-c user.name=test -c user.email=test@example.invalid commit -m All']) {
    execFileSync('git', args.split(' '), {cwd: folder, stdio: 'ignore'})
  }
  return `git+file://${folder}`
}

/** The path of the Node binary of this version, from the npm registry. */
export function nodeOfVersion(version) {
  return once(`node-${version}`, () => {
    const folder = folderWith({'package.json': {}})
    const name = `node-${process.platform}-${process.arch}`
    npm(folder, 'install', `${name}@${version}`)
    return join(folder, 'node_modules', name, 'bin', 'node')
  })
}
