import {cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync} from 'node:fs'
import {join, resolve} from 'node:path'

import {messageOf, SayerError} from '../system/errors.js'
import {PACKAGE_ROOT} from '../system/installation.js'
import * as libraries from '../system/libraries.js'
import {readJsonFile, type PackageJson} from './package.js'

/** Run npm on the package in `folder`, and return its stdout. If it fails, what it said is the error's message. */
export function runNpm(
  folder: string,
  args: readonly string[],
  {signal, cwd = folder}: {signal?: AbortSignal; cwd?: string} = {},
): Promise<string> {
  // These undo what `npm run` or `npm install -g` may have put in our environment.
  const settings = ['--prefix', folder, '--global=false', '--location=project', '--workspaces=false', '--dry-run=false']
  return askNpm([...settings, ...args], cwd, signal)
}

/** Run npm as the user would in `cwd`, and return its stdout. */
export async function askNpm(args: readonly string[], cwd: string, signal?: AbortSignal): Promise<string> {
  // No flag undoes these two.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(?:workspace|save[-_]peer)$/i.test(name)),
  )
  const quiet = ['--no-audit', '--no-fund', '--no-color', '--no-update-notifier', '--loglevel=error']
  // Help loads this file, and must not wait for `node:child_process`.
  const {Family, MARKS, newMark, withMark} = await import('../exec/descendants.js')
  signal?.throwIfAborted()
  const mark = newMark()
  return new Promise((resolve, reject) => {
    const child = libraries.crossSpawn()('npm', [...quiet, ...args], {
      cwd,
      env: {...env, [MARKS]: withMark(env[MARKS], mark)},
      stdio: ['ignore', 'pipe', 'pipe'],
    })
    // npm does not pass a signal on to all that an install script has started.
    const stop = (): void => void new Family(child, mark).stop('SIGTERM')
    signal?.addEventListener('abort', stop)
    child.on('close', () => signal?.removeEventListener('abort', stop))
    const said = {stdout: '', stderr: ''}
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream]!.setEncoding('utf8').on('data', (text: string) => (said[stream] += text))
    }
    child.on('error', (error) => reject(new SayerError(`Cannot run npm: ${messageOf(error)}`, {cause: error})))
    child.on('close', (code) =>
      code === 0 ? resolve(said.stdout) : reject(new SayerError(`npm failed:\n${said.stderr.trim()}`)),
    )
  })
}

/** Write a tarball of the running Sayer into `folder`, for a package to depend on. Returns the file's name. */
export async function packSayer(folder: string): Promise<string> {
  const {tmpdir} = await import('node:os')
  const stage = mkdtempSync(join(tmpdir(), 'sayer-pack-'))
  try {
    const own = readJsonFile<PackageJson>(join(PACKAGE_ROOT, 'package.json'))
    // The package may go on to ship this copy to another platform: see `loader/esbuild.ts`.
    const dependencies = {...own.dependencies, 'esbuild-wasm': own.dependencies!.esbuild}
    // Its scripts build it with tools that are not shipped, so they stay behind.
    const manifest = {...own, dependencies, scripts: undefined, devDependencies: undefined}
    writeFileSync(join(stage, 'package.json'), JSON.stringify(manifest, null, 2))
    for (const name of ['bin', 'dist', 'plugins', 'src', 'LICENSE', 'README.md']) {
      cpSync(join(PACKAGE_ROOT, name), join(stage, name), {recursive: true})
    }
    mkdirSync(folder, {recursive: true})
    const printed = await runNpm(stage, ['pack', '--json=false', '--pack-destination', resolve(folder)])
    return printed.trim().split('\n').at(-1)!
  } finally {
    rmSync(stage, {recursive: true, force: true})
  }
}
