// The build of Sayer for an app's bundle. It is made from the sources that the package ships, and holds only what the
// app can reach.

import {join} from 'node:path'

import type {OnResolveArgs, OnResolveResult, PluginBuild} from 'esbuild'

import {findFile} from '../loader/find-file.js'
import {requireBeside} from '../loader/native.js'
import {BUILD, PACKAGE_ROOT, VERSION} from '../system/installation.js'
import ON_DEMAND from '../system/on-demand.json' with {type: 'json'}
import type {AppUses} from './app-uses.js'
import {runEsbuild, type Built} from './esbuild.js'
import {pathFrom} from './externals.js'
import type {Replacements} from './replacements.js'

/** The members of `SAYER_BUNDLE` that stand for a module. */
const MODULES = {
  index: './src/index.ts',
  host: './src/host/index.ts',
  testing: './src/testing/index.ts',
  types: './src/declarations/types.ts',
}

/** Those that are a function, with the module that has it. */
const FUNCTIONS = {
  metaOf: './src/bundling/in-bundle.ts',
  choice: './src/bundling/in-bundle.ts',
  external: './src/bundling/in-bundle.ts',
  importBeside: './src/bundling/in-executable.ts',
}

/** The files that `system/libraries.ts` and the built-ins name, from the package's root. */
const FILES: Readonly<Record<string, string>> = {
  ...Object.fromEntries(Object.entries(ON_DEMAND).map(([name, file]) => [`./${name}.cjs`, file])),
  './mcp-sdk.cjs': 'dist/mcp-sdk.cjs',
  './shlex.cjs': 'dist/shlex.cjs',
  './wide-text.cjs': 'dist/wide-text.cjs',
  sayer: 'src/index.ts',
  'sayer/host': 'src/host/index.ts',
}

/** The module that hands the app's code what it uses. */
function entryModule({members}: AppUses): string {
  const lines: string[] = []
  for (const [name, file] of Object.entries(FUNCTIONS))
    if (members.has(name)) lines.push(`import {${name}} from '${file}'`, `SAYER_BUNDLE.${name} = ${name}`)
  for (const [member, file] of Object.entries(MODULES)) {
    const names = [...(members.get(member) ?? [])].sort()
    if (names.length === 0) continue
    lines.push(`import * as ${member} from '${file}'`)
    lines.push(`SAYER_BUNDLE.${member} = {${names.map((name) => `${name}: ${member}.${name}`).join()}}`)
    // The build shortens all names, but those of classes show to whoever inspects a value.
    for (const name of names.filter((one) => /^[A-Z]/.test(one)))
      lines.push(`Object.defineProperty(${member}.${name}, 'name', {value: '${name}'})`)
  }
  return lines.join('\n')
}

/** Build what an app uses of Sayer, as one statement in strict mode. */
export function buildRuntime(uses: AppUses, replacements: Replacements): Promise<Built> {
  function resolve({path, importer, resolveDir}: OnResolveArgs): OnResolveResult | undefined {
    const isOurs = !/^(?:\.\.|node_modules|dist)\//.test(pathFrom(PACKAGE_ROOT, `${resolveDir}/_`))
    // Inquirer's packages bring libraries that are replaced too, but oclif must keep its own.
    if (path in replacements && (isOurs || !path.startsWith('.'))) return {path, namespace: 'text'}
    if (!isOurs) return undefined
    if (!(path in FILES) && !path.startsWith('.')) return undefined
    const file = path in FILES ? join(PACKAGE_ROOT, FILES[path]!) : findFile(join(resolveDir, path))
    // Only the loader names the other files of `dist/`, and it is not in a bundle.
    if (!file) return {path, external: true}
    const name = pathFrom(PACKAGE_ROOT, file)
    if (name in replacements && name !== importer) return {path: name, namespace: 'text'}
    return {path: file, sideEffects: false}
  }
  function setup(build: PluginBuild): void {
    build.onResolve({filter: /./}, resolve)
    build.onLoad({filter: /./, namespace: 'text'}, ({path}) => ({
      contents: replacements[path],
      resolveDir: PACKAGE_ROOT,
    }))
  }
  return runEsbuild(PACKAGE_ROOT, setup, {
    stdin: {contents: entryModule(uses), resolveDir: PACKAGE_ROOT},
    format: 'cjs',
    banner: {js: '(() => {"use strict";'},
    footer: {js: '})();'},
    tsconfigRaw: {},
    legalComments: 'none',
    define: {SAYER_VERSION: JSON.stringify(VERSION), SAYER_BUILD: JSON.stringify(BUILD), SAYER_IS_BUNDLE: 'true'},
    // oclif looks for it in order to run a plugin's sources, and does without.
    external: ['typescript'],
    alias: {
      // We require it and Inquirer imports it, which would make two copies.
      'signal-exit': requireBeside(join(PACKAGE_ROOT, 'package.json')).resolve('signal-exit'),
    },
    // Code that comes from an executable's code cache cannot use `import()`.
    supported: {'dynamic-import': false},
  })
}
