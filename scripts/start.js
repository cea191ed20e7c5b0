// `npm start`: runs sayer in the example project. With no arguments it runs one command, and says what else to try.

import {spawnSync} from 'node:child_process'
import {join} from 'node:path'

const root = join(import.meta.dirname, '..')
const words = process.argv.slice(2)

if (words.length === 0) console.log('$ sayer release --verbose\n')
const {status} = spawnSync(
  process.execPath,
  [join(root, 'bin/sayer.cjs'), ...(words.length > 0 ? words : ['release', '--verbose'])],
  {cwd: join(root, 'docs/examples/project'), stdio: 'inherit'},
)
if (words.length === 0) {
  console.log('\nThat was docs/examples/project/plugins/release.ts. Try these too:\n')
  for (const line of ['--help', 'todo', 'check --verbose', 'config show']) console.log(`  npm start -- ${line}`)
}
process.exitCode = status ?? 1
