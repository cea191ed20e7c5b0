import {isAbsolute, join, resolve} from 'node:path'

import {constantCase} from './names.js'

/** The user's settings, what the app keeps for the user, and what it can rebuild. */
export type FolderKind = 'config' | 'data' | 'cache'

/** The user's home folder. Without one, a path under which nothing exists and nothing can be made. */
export function homeFolder(): string {
  const named = process.platform === 'win32' ? process.env.USERPROFILE : process.env.HOME
  if (named) return named
  const {devNull, userInfo} = process.getBuiltinModule('node:os')
  try {
    return userInfo().homedir || devNull
  } catch {
    return devNull
  }
}

/** The environment variable that moves one of an app's folders, such as `SAYER_CACHE_DIR`. */
export function folderVariable(app: string, kind: FolderKind): string {
  return constantCase(`${app}-${kind}-dir`)
}

/** One of an app's folders. These are the places that oclif uses. */
export function appFolder(app: string, kind: FolderKind): string {
  const {env, platform} = process
  const moved = env[folderVariable(app, kind)]
  if (moved) return resolve(moved)
  const xdg = env[`XDG_${kind.toUpperCase()}_HOME`]
  if (xdg && isAbsolute(xdg)) return join(xdg, app)
  // oclif has all three in one folder, where clearing the cache would lose the other two.
  if (platform === 'win32' && env.LOCALAPPDATA) return join(env.LOCALAPPDATA, app, kind === 'cache' ? 'Cache' : '')
  if (platform === 'darwin' && kind === 'cache') return join(homeFolder(), 'Library', 'Caches', app)
  return join(homeFolder(), kind === 'data' ? '.local/share' : `.${kind}`, app)
}

/** Returns the platform's folder for an app's config, data or cache. Does not create it. */
export function getAppDir(name: string, kind: FolderKind = 'config'): string {
  return appFolder(name.trim().replace(/\s+/g, '-').toLowerCase(), kind)
}

/** The working folder, unless it has been deleted. */
export function currentFolder(): string | undefined {
  try {
    return process.cwd()
  } catch {
    return undefined
  }
}
