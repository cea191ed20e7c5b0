import {existsSync, readdirSync, readFileSync, statSync} from 'node:fs'
import {dirname, join, relative, resolve} from 'node:path'

import {command, echo} from 'sayer'
import {getHost} from 'sayer/host'

import {createFiles, HELLO} from './_scaffold.js'
import {exclusionOf, projectConfig, refusesModules, takesIn, tsconfigIn} from './_tsconfig.js'
import {declareTypes, hasSayer, renewPaths} from './_typings.js'

const SCRIPTS = '\n# So is each script of package.json.\nscripts: true\n'

const configFor = (folder: string, hasScripts: boolean): string => `# Each file in ./${folder} is a command.
${folder === 'plugins' ? '' : `pluginDirs: [./${folder}]\n`}${hasScripts ? SCRIPTS : ''}
# aliases:
#   hi: hello --name Ada
# defaults:
#   hello: {name: Grace}
# envFiles: [.env]
# hooks:
#   before: [./${folder}/_hooks.ts#before]
`

/** Whether a folder is missing, or holds only commands and what goes with them. Help would load any file in it. */
function isFreeForCommands(folder: string): boolean {
  const stats = statSync(folder, {throwIfNoEntry: false})
  if (!stats?.isDirectory()) return stats === undefined
  return readdirSync(folder).every((name) => {
    const path = join(folder, name)
    if (/^[._]|^(?:tsconfig|package)\.json$|\.(?:test|spec|d)\./.test(name)) return true
    if (!statSync(path, {throwIfNoEntry: false})?.isFile()) return isFreeForCommands(path)
    return (
      /\.[cm]?[jt]sx?$/.test(name) &&
      /['"](?:sayer|@oclif\/core)['"]/.test(readFileSync(path, 'latin1').replaceAll('\0', ''))
    )
  })
}

function readPackageJson(): {scripts?: object; type?: string} {
  try {
    // `trim` takes a byte order mark away.
    return {...(JSON.parse(readFileSync('package.json', 'utf8').trim()) as object)}
  } catch {
    return {}
  }
}

/** Under `isolatedDeclarations`, the type of an export must be written out. */
const ANNOTATED_HELLO = `${HELLO.replace('{command, ', '{type AnyCommand, command, ').replace('export default', 'const hello: AnyCommand =')}\nexport default hello\n`

function chooseFolder(app: string): string {
  let folder = ['plugins', 'commands', `${app}-commands`].find(isFreeForCommands)
  for (let count = 2; folder === undefined; count++) folder = [`${app}-commands-${count}`].find(isFreeForCommands)
  if (folder !== 'plugins') echo(`The folder 'plugins' holds other things, so commands go in '${folder}'.`)
  return folder
}

export default command({
  help: `Make this folder a project, with one command and types for your editor.

    No file of yours is overwritten. Run it again in a new clone, to point the editor at your own install.`,
  async run(_params, ctx) {
    const host = getHost(ctx)
    const {name, projectFile} = host
    const isProject = projectFile !== undefined && [resolve('.'), resolve('.config')].includes(dirname(projectFile))
    const own = (await host.settings()).filter(({file}) => isProject && file === projectFile)
    const configured = own.find(({key}) => key === 'pluginDirs')
    const commands = relative(
      '.',
      (configured?.value as string | undefined) ?? (isProject ? 'plugins' : chooseFolder(name)),
    )
    const hasPaths = renewPaths(['tsconfig.json'], name)
    const isOurs =
      hasPaths || (isProject && !existsSync('package.json') && !existsSync(join(commands, 'tsconfig.json')))
    // A folder that is already a package keeps its own compiler settings for its own code.
    const typed = ['package.json', 'jsconfig.json', 'tsconfig.json'].some(existsSync) && !isOurs ? commands : '.'
    const targets = own
      .filter(({key}) => /^(?:hooks|commands)\./.test(key))
      .map(({value}) => String(value).replace(/#[\w$]+$/, ''))
    const hello = join(commands, 'hello.ts')
    const {scripts, type} = readPackageJson()
    const hasScripts = Object.keys(scripts ?? {}).length > 0
    const project = await projectConfig()
    const needsType = typed !== '.' && refusesModules(project, type)
    const isInBuild = typed !== '.' && takesIn(commands)
    const first = {
      [hello]: isInBuild && project.options.isolatedDeclarations ? ANNOTATED_HELLO : HELLO,
      ...(needsType && {[join(commands, 'package.json')]: {private: true, type: 'module'}}),
    }
    const overrides = needsType ? {verbatimModuleSyntax: false} : {}
    createFiles('.', {
      ...(!isProject && {[`.${name}rc.yaml`]: configFor(commands, hasScripts)}),
      ...(!(isProject && existsSync(commands)) && first),
      [join(typed, 'tsconfig.json')]: tsconfigIn(typed, ['hooks', ...targets], project, overrides),
    })
    renewPaths([join(commands, 'tsconfig.json')], name)
    declareTypes(commands)
    if (isInBuild) {
      echo(`\nYour tsconfig.json includes '${commands}' too. To keep that out of your build, add to it:`)
      echo(`  "exclude": ${exclusionOf(commands, project)}`)
      if (!hasSayer('.')) echo(`Otherwise tsc needs '${name} init' in each clone, or sayer as a dev dependency.`)
    }
    if (hasScripts && !isProject)
      echo(`\nThe scripts of package.json are commands too, through 'scripts: true'. '${name} --help' lists them.`)
    else if (hasScripts && !(await host.settings()).some(({key}) => key === 'scripts'))
      echo(`\nTo make the scripts of package.json commands too, add 'scripts: true' to your config.`)
    return existsSync(hello) ? `\nTry it: ${name} hello --name Ada` : undefined
  },
})
