// Installs the development dependencies if they are missing, then builds. `npm start`, `npm test` and an install
// from a git URL all begin here, and a global install from git gives `prepare` no dependencies at all.

import {spawnSync} from 'node:child_process'
import {existsSync} from 'node:fs'
import {createRequire} from 'node:module'
import {dirname, join} from 'node:path'

const root = dirname(import.meta.dirname)
const {dependencies, devDependencies} = createRequire(import.meta.url)('../package.json')
const names = Object.keys({...dependencies, ...devDependencies})

if (!names.every((name) => existsSync(join(root, 'node_modules', name)))) {
  const command = existsSync(join(root, 'package-lock.json')) ? 'ci' : 'install'
  const flags = ['--global=false', '--location=project', '--include=dev', '--ignore-scripts', '--dry-run=false']
  // npm's output goes to stderr, as stdout may belong to `npm pack --json` or to the example.
  const {status} = spawnSync(process.execPath, [process.env.npm_execpath, command, '--prefix', root, ...flags], {
    cwd: root,
    stdio: ['ignore', 2, 2],
  })
  if (status !== 0) process.exit(status ?? 1)
}

await import('./build.js')
