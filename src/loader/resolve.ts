import {realpathSync} from 'node:fs'
import {dirname, isAbsolute, join, normalize, resolve, sep} from 'node:path'
import {fileURLToPath, pathToFileURL} from 'node:url'

import {codeOf, messageOf} from '../system/errors.js'
import {statOf} from '../system/stat.js'
import {isInstalled, isPath, needsCompiling, packageFolderOf} from './file-names.js'
import {findFile, type Search} from './find-file.js'
import {Module, requireBeside, resolveNatively} from './native.js'
import {byPaths, substitute, type Paths} from './paths.js'

/** A specifier, and all that decides which file it means. */
export interface Request {
  readonly specifier: string
  readonly importer: string
  /** Which of a package's conditions is wanted. The other one serves for a package that has only that. */
  readonly by: 'import' | 'require'
  /** Tried in turn, before any package. */
  readonly paths: readonly Paths[]
  /** A package of the name wins over `paths`. */
  readonly prefersPackage?: boolean
  readonly onTry?: Search['onTry']
}

function byPath({specifier, importer, onTry}: Request): string | undefined {
  const search = {prefersSource: needsCompiling(importer) || undefined, onTry}
  if (!specifier.startsWith('file:')) {
    const namesFolder = /(?:^|[/\\])\.{0,2}$/.test(specifier)
    const file = findFile(resolve(dirname(importer), specifier) + (namesFolder ? sep : ''), search)
    if (file) return file
  }
  try {
    // It may be a URL, with escapes or a query.
    return findFile(fileURLToPath(new URL(specifier, pathToFileURL(importer))), search)
  } catch {
    return undefined
  }
}

/** Where Node looks for a package's file, whether or not the file is there. */
function askNode({specifier, importer}: Request, by: Request['by']): string | undefined {
  try {
    if (by === 'require') return requireBeside(importer).resolve(specifier)
    const url = resolveNatively(specifier, importer)
    return url.startsWith('file:') ? fileURLToPath(url) : undefined
  } catch (error) {
    if (codeOf(error) !== 'MODULE_NOT_FOUND') return undefined
    const missing = /^Cannot find module '(.*)'$/.exec(messageOf(error))?.[1]
    return missing && isAbsolute(missing) ? missing : undefined
  }
}

function* placesOfPackage(request: Request): Generator<string | undefined> {
  const {specifier, importer, by} = request
  yield askNode(request, by)
  yield askNode(request, by === 'import' ? 'require' : 'import')
  // Node gives up on a package whose `main` names a build that is not there. A subpath may be kept private.
  if (!/^(?:@[^/]+\/)?[^/]+$/.test(specifier)) return
  for (const folder of requireBeside(importer).resolve.paths(specifier) ?? []) yield join(folder, specifier)
}

/** The folder in `node_modules` of the package that is named. Each place that is tried is reported, as a link may change. */
function findPackage({specifier, importer, onTry}: Request): string | undefined {
  const name = /^(?:@[^/]+\/)?[^/#]+/.exec(specifier)?.[0]
  for (const folder of (name && requireBeside(importer).resolve.paths(name)) || []) {
    const manifest = join(folder, name!, 'package.json')
    onTry?.(manifest)
    if (statOf(manifest)) return dirname(manifest)
  }
  return undefined
}

/** Whether a request has led to `file` through a link in `node_modules`, from outside that package. */
export function namesLinkedPackage(request: Request, file: string): boolean {
  const link = findPackage(request)
  const folder = link && realpathSync.native(link) + sep
  return folder !== undefined && file.startsWith(folder) && !request.importer.startsWith(folder)
}

function byPackage(request: Request): string | undefined {
  if (request.onTry) findPackage(request)
  for (const path of placesOfPackage(request)) {
    if (path === undefined || !isAbsolute(path)) continue
    const prefersSource = !isInstalled(path) && (needsCompiling(request.importer) || undefined)
    const file = findFile(path, {prefersSource, onTry: request.onTry})
    if (file) return file
  }
  return undefined
}

/** The package's own file, by its `exports`, if a mapping such as `"*": ["node_modules/*"]` only says where it is. */
function restatedPackage(request: Request, mapped: string): string | undefined {
  const {specifier, paths} = request
  const targets = paths.flatMap((mapping) => substitute(specifier, mapping))
  if (!targets.some((path) => normalize(path).endsWith(join(sep, 'node_modules', specifier)))) return undefined
  const file = byPackage(request)
  return file && packageFolderOf(file) === packageFolderOf(mapped) ? file : undefined
}

/** The real path of the file that a request means, as TypeScript and Node see it. Undefined if it means no file. */
export function resolveRequest(request: Request): string | undefined {
  const {specifier} = request
  if (isPath(specifier)) return byPath(request)
  if (Module.isBuiltin(specifier) || specifier.startsWith('data:')) return undefined
  const mapped = byPaths({...request, specifier: specifier.replace(/\?.*/, '')})
  if (!mapped) return byPackage(request)
  if (request.prefersPackage) return byPackage(request) ?? mapped
  return (isInstalled(mapped) && restatedPackage(request, mapped)) || mapped
}
