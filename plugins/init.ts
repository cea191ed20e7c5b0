import {existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync} from 'node:fs'
import {dirname, join, relative, resolve} from 'node:path'

import {command, echo} from 'sayer'
import {getHost, sayerRoot} from 'sayer/host'

import {COMPILER_OPTIONS, createFiles, HELLO, textOf} from './_scaffold.js'

const configFor = (folder: string): string => `# Each file in ./${folder} is a command.
${folder === 'plugins' ? '' : `pluginDirs: [./${folder}]\n`}
# aliases:
#   hi: hello --name Ada
# defaults:
#   hello: {name: Grace}
`

/** Whether a folder is missing, or holds only commands and what goes with them. Help would load any file in it. */
function isFreeForCommands(folder: string): boolean {
  const stats = statSync(folder, {throwIfNoEntry: false})
  if (!stats?.isDirectory()) return stats === undefined
  return readdirSync(folder).every((name) => {
    const path = join(folder, name)
    if (/^[._]|^tsconfig\.json$|\.(?:test|spec|d)\./.test(name)) return true
    if (!statSync(path, {throwIfNoEntry: false})?.isFile()) return isFreeForCommands(path)
    return (
      /\.[cm]?[jt]sx?$/.test(name) &&
      /['"](?:sayer|@oclif\/core)['"]/.test(readFileSync(path, 'latin1').replaceAll('\0', ''))
    )
  })
}

function chooseFolder(app: string): string {
  let folder = ['plugins', 'commands', `${app}-commands`].find(isFreeForCommands)
  for (let count = 2; folder === undefined; count++) folder = [`${app}-commands-${count}`].find(isFreeForCommands)
  if (folder !== 'plugins') echo(`The folder 'plugins' holds other things, so commands go in '${folder}'.`)
  return folder
}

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

/** A tsconfig decides how commands are compiled, so it keeps what the project's own says of that. */
function tsconfigIn(folder: string, typings: string): object {
  if (folder === '.' || !existsSync('tsconfig.json')) return {extends: typings, compilerOptions: COMPILER_OPTIONS}
  const own = relative(folder, 'tsconfig.json').replaceAll('\\', '/')
  const compilerOptions = {noEmit: true, composite: false, rootDir: dirname(own)}
  return {extends: [own, typings], compilerOptions, include: ['.'], exclude: []}
}

export default command({
  help: `Make this folder a project, with one command and types for your editor.

    No file of yours is overwritten. Run it again in a new clone, to point the editor at your own install.`,
  async run(_params, ctx) {
    const host = getHost(ctx)
    const {name, projectFile} = host
    const isProject = projectFile !== undefined && [resolve('.'), resolve('.config')].includes(dirname(projectFile))
    const configured = (await host.settings()).find(
      ({key, file}) => isProject && key === 'pluginDirs' && file === projectFile,
    )
    const commands = relative(
      '.',
      (configured?.value as string | undefined) ?? (isProject ? 'plugins' : chooseFolder(name)),
    )
    // A folder that is already a package keeps its own compiler settings for its own code.
    const isPackage =
      ['package.json', 'jsconfig.json', 'tsconfig.json'].some(existsSync) && !isLinked('tsconfig.json', name)
    const typed = isPackage ? commands : '.'
    const typings = `./${relative(typed, `.${name}/typings.json`).replaceAll('\\', '/')}`
    const hello = join(commands, 'hello.ts')
    createFiles('.', {
      ...(!isProject && {[`.${name}rc.yaml`]: configFor(commands)}),
      ...(!(isProject && existsSync(commands)) && {[hello]: HELLO}),
      [join(typed, 'tsconfig.json')]: tsconfigIn(typed, typings),
    })
    linkTypings(`.${name}`)
    return existsSync(hello) ? `\nTry it: ${name} hello --name Ada` : undefined
  },
})
