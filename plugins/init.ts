import {existsSync, mkdirSync, readFileSync, writeFileSync} from 'node:fs'
import {dirname, join, resolve} from 'node:path'

import {command} from 'sayer'
import {getHost, sayerRoot} from 'sayer/host'

import {COMPILER_OPTIONS, createFiles, HELLO, textOf} from './_scaffold.js'

const CONFIG = `# Each file in ./plugins is a command.

# aliases:
#   hi: hello --name Ada
# defaults:
#   hello: {name: Grace}
`

/** Point editors at this install's typings. That path differs from machine to machine, so git ignores the folder. */
function linkTypings(folder: string): void {
  const typings = (name: string): string[] => [join(sayerRoot, 'dist', `${name}.d.mts`)]
  const paths = {sayer: typings('index'), 'sayer/host': typings('host'), 'sayer/testing': typings('testing')}
  mkdirSync(folder, {recursive: true})
  writeFileSync(join(folder, 'typings.json'), textOf({compilerOptions: {paths}}))
  if (!existsSync(join(folder, '.gitignore'))) writeFileSync(join(folder, '.gitignore'), '*\n')
}

function isLinked(tsconfig: string, app: string): boolean {
  return existsSync(tsconfig) && readFileSync(tsconfig, 'utf8').includes(`.${app}/typings.json`)
}

export default command({
  help: `Make this folder a project, with one command and types for your editor.

    No file of yours is overwritten. Run it again in a new clone, to point the editor at your own install.`,
  run(_params, ctx) {
    const {name, projectFile} = getHost(ctx)
    const isProject = projectFile !== undefined && [resolve('.'), resolve('.config')].includes(dirname(projectFile))
    // A folder that is already a package keeps its own compiler settings for its own code.
    const isPackage =
      ['package.json', 'jsconfig.json', 'tsconfig.json'].some(existsSync) && !isLinked('tsconfig.json', name)
    const tsconfig = {extends: `${isPackage ? '..' : '.'}/.${name}/typings.json`, compilerOptions: COMPILER_OPTIONS}
    createFiles('.', {
      ...(!isProject && {[`.${name}rc.yaml`]: CONFIG}),
      ...(!(isProject && existsSync('plugins')) && {'plugins/hello.ts': HELLO}),
      [isPackage ? 'plugins/tsconfig.json' : 'tsconfig.json']: tsconfig,
    })
    linkTypings(`.${name}`)
    return existsSync('plugins/hello.ts') ? `\nTry it: ${name} hello --name Ada` : undefined
  },
})
