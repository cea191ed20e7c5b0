// Node's hooks for `require`. These are the same on every version, so `registerHooks` serves only `import`.

import {dirname, resolve} from 'node:path'

import {PACKAGE_ROOT} from '../system/installation.js'
import {passToWorkers} from './children.js'
import {entryPointOf, isInstalled, isPath, needsCompiling, PROBE} from './file-names.js'
import {findFile} from './find-file.js'
import {Module, type CommonModule} from './native.js'
import {byPaths, type Paths} from './paths.js'
import {hostExports} from './running-copy.js'

/** What the hooks ask of the loader. */
export interface RequireHandler {
  /** The file that a request of one of our modules means. Undefined leaves it to Node. */
  resolve(request: string, parent: CommonModule): string | undefined
  /** The `paths` for the project's JavaScript that Node loads by itself. */
  paths(): readonly Paths[]
  /** Evaluate a file, or call `leaveToNode`. */
  load(module: CommonModule, file: string, leaveToNode: () => unknown): void
}

/** Have `require` know `'sayer'`, TypeScript's paths and TypeScript. */
export function hookRequire(handler: RequireHandler): void {
  const {_load, _resolveFilename, _extensions} = Module

  Module._load = function (request, parent, ...rest) {
    if (entryPointOf(request)) return hostExports(request)
    if (request.endsWith('worker_threads')) passToWorkers()
    // Node remembers what a request means in each folder, so the handler would not hear of all from the next hook.
    if (parent) handler.resolve(request, parent)
    return _load.call(this, request, parent, ...rest)
  }

  Module._resolveFilename = function (request, parent, isMain, options) {
    const entryPoint = entryPointOf(request)
    if (entryPoint) return resolve(PACKAGE_ROOT, 'dist', `${entryPoint}.cjs`)
    const own = parent && !options?.paths ? handler.resolve(request, parent) : undefined
    try {
      return own ?? _resolveFilename.call(this, request, parent, isMain, options)
    } catch (error) {
      if (!parent?.filename || options?.paths || parent.filename.includes(PROBE)) throw error
      const source = isPath(request) ? findFile(resolve(dirname(parent.filename), request)) : undefined
      if (source && needsCompiling(source)) return source
      const mapped =
        isPath(request) || isInstalled(parent.filename)
          ? undefined
          : byPaths({specifier: request, paths: handler.paths()})
      if (mapped) return mapped
      throw error
    }
  }

  // Node gives a file whose extension has no handler to that of `.js`.
  const loadJavaScript = _extensions['.js']!
  for (const ending of ['.js', '.json', '.ts', '.tsx', '.jsx', '.cts', '.mts']) {
    const previous = _extensions[ending] ?? loadJavaScript
    _extensions[ending] = (module, file) => handler.load(module, file, () => previous(module, file))
  }
}
