import {COMPILER_OPTIONS, HELLO, type Files} from './_scaffold.js'

/** What a new package is made from. */
export interface Blueprint {
  /** The name of the package. */
  readonly name: string
  /** The name of its command. */
  readonly word: string
  /** The app that a plugin is for. */
  readonly host: string
  /** The dependency that stands for Sayer. */
  readonly sayer: string
}

const common = ({name}: Blueprint): object => ({
  name,
  version: '0.1.0',
  type: 'module',
  engines: {node: '>=20.19'},
})

// In a global install from git, npm runs `prepare` in a clone into which it has installed nothing.
const LOCAL = '--silent --global=false --location=project'
const FETCH_IF_MISSING = `npm ls sayer ${LOCAL} || npm install ${LOCAL} --include=dev --ignore-scripts --dry-run=false`

const RUN_TESTS = `// Runs each *.test.ts or *.test.js file with Node's test runner. On Node 20, that finds no TypeScript by itself.
import {spawnSync} from 'node:child_process'
import {readdirSync} from 'node:fs'

/** @type {(folder: string) => string[]} */
const testsIn = (folder) =>
  readdirSync(folder, {withFileTypes: true}).flatMap((entry) => {
    const path = \`\${folder}/\${entry.name}\`
    if (entry.isDirectory()) return /^(\\.|node_modules$|dist$)/.test(entry.name) ? [] : testsIn(path)
    return /\\.(test|spec)\\.[cm]?[jt]sx?$/.test(entry.name) ? [path] : []
  })

const args = ['--import', 'sayer/register', '--test', ...process.argv.slice(2), ...testsIn('.')]
process.exitCode = spawnSync(process.execPath, args, {stdio: 'inherit'}).status ?? 1
`

const SHARED_FILES: Files = {
  '.gitignore': 'node_modules/\n/dist/\n/*.tgz\n',
  'tsconfig.json': {compilerOptions: {...COMPILER_OPTIONS, types: ['node']}, exclude: ['dist', 'node_modules']},
  'scripts/run-tests.js': RUN_TESTS,
}

const CHECKS = {typecheck: 'tsc', test: 'tsc && node scripts/run-tests.js'}
const TOOLS = {'@types/node': '^20.19.0', typescript: '~6.0'}

const test = (imports: string, app: string, invocation: string): string => `import assert from 'node:assert/strict'
import {test} from 'node:test'

import {SayerTestClient} from 'sayer/testing'
${imports}

test('it greets by name', async () => {
  const client = new SayerTestClient(${app})
  const {stdout, exitCode} = await client.invoke(${invocation})
  assert.equal(stdout, 'Hello, Ada!\\n')
  assert.equal(exitCode, 0)
})
`

const readme = (name: string, folder: string, steps: string, note = ''): string => `# ${name}

Each file in \`${folder}/\` is a command. There is no build step while you work on it.

\`\`\`sh
npm install
npm test  # checks the types, and runs each *.test.ts
${steps}
\`\`\`

To share it, hand out the tarball that \`npm pack\` makes, or a git URL.${note}

\`vendor/\` holds the copy of Sayer that this package was made with. Keep it under version control.
`

/** A program of its own. */
export function standalone(blueprint: Blueprint): Files {
  const {name, word, sayer} = blueprint
  const note = ` npm then bundles it into one file in \`dist/\`, which needs only Node. So add the packages that it uses with \`npm install --save-dev\`. npm may warn your users of the \`prepare\` script, which a tarball does not need.`
  return {
    'package.json': {
      ...common(blueprint),
      bin: {[word]: `dist/${word}.cjs`},
      files: ['dist'],
      scripts: {
        start: 'node --import sayer/register cli.ts',
        ...CHECKS,
        build: `sayer bundle cli.ts --output dist/${word}.cjs`,
        // Its stdout may belong to `npm pack`, which prints the tarball's name there.
        prepare: `(${FETCH_IF_MISSING}) 1>&2 && npm run --silent build 1>&2`,
      },
      devDependencies: {...TOOLS, sayer},
    },
    'cli.ts': "import {main} from 'sayer'\n\nimport {app} from './app.js'\n\nawait main(app)\n",
    'app.ts': `import {Sayer} from 'sayer'

import manifest from './package.json' with {type: 'json'}

export const app = new Sayer({name: '${word}', version: manifest.version, builtins: ['completion']})
app.loadCommandsFrom(new URL('commands', import.meta.url))
`,
    'commands/hello.ts': HELLO,
    'test/hello.test.ts': test("\nimport {app} from '../app.js'", 'app', "['hello', '--name', 'Ada']"),
    'README.md': readme(name, 'commands', `npm start -- hello --name Ada`, note),
    ...SHARED_FILES,
  }
}

/** A package of commands for a host. */
export function plugin(blueprint: Blueprint): Files {
  const {name, word, host, sayer} = blueprint
  const steps = `${host} plugins link .\ncd .. && ${host} ${word} --name Ada  # it now runs in any folder`
  const note = ` Its users give either to \`${host} plugins install\`, and \`${host} plugins remove ${name}\` undoes that, or a link.`
  return {
    'package.json': {
      ...common(blueprint),
      scripts: CHECKS,
      [host]: {pluginDirs: ['./plugins']},
      // Only the tests and the editor need a copy. Once installed, the plugin gets the host's.
      devDependencies: {...TOOLS, sayer},
    },
    '.npmignore': '/*.tgz\n/scripts/\n/test/\n/vendor/\n',
    [`plugins/${word}.ts`]: HELLO,
    [`test/${word}.test.ts`]: test(
      "import {Sayer} from 'sayer'",
      `new Sayer({name: ${JSON.stringify(host)}, host: true})`,
      `['${word}', '--name', 'Ada'], {cwd: import.meta.dirname}`,
    ),
    'README.md': readme(name, 'plugins', steps, note),
    ...SHARED_FILES,
  }
}
