import {existsSync, readdirSync, rmSync, statSync} from 'node:fs'
import {basename, join} from 'node:path'

import {Argument, BadParameter, command, echo, formatFilename, Option, SayerError, spinner} from 'sayer'
import {packSayer} from 'sayer/host'

import {createFiles} from './_scaffold.js'
import {plugin, standalone} from './_templates.js'

function checkName(name: string): string {
  if (/^(?:@[a-z\d][a-z\d._-]*\/)?[a-z\d][a-z\d._-]*$/.test(name) && name !== 'sayer') return name
  throw new BadParameter("use lower-case letters, digits and '-', as in the name of an npm package other than 'sayer'.")
}

export default command({
  help: 'Create a TypeScript CLI or a plugin package, with a passing test.',
  params: {
    name: Argument({help: 'The name of the package and its folder.', callback: checkName}),
    plugin: Option({default: false, help: 'Create a plugin package.'}),
  },
  async run({name, plugin: isPlugin}, ctx) {
    const folder = basename(name)
    if (existsSync(folder) && (!statSync(folder).isDirectory() || readdirSync(folder).length > 0)) {
      throw new SayerError(`${folder} already exists. Choose another name, or remove it first.`)
    }
    const isNew = !existsSync(folder)
    try {
      // Sayer is not on the registry, so the package gets the running copy as a tarball.
      const tarball = await spinner('Packing Sayer', () => packSayer(join(folder, 'vendor')))
      const word = isPlugin ? folder.replace(/^(?:.*-)?plugin-(?=\w)/, '').replace(/[._]/g, '-') : folder
      const blueprint = {name, word, host: ctx.parent!.infoName, sayer: `file:vendor/${tarball}`}
      createFiles(folder, isPlugin ? plugin(blueprint) : standalone(blueprint))
      echo(`created ${formatFilename(join(folder, 'vendor', tarball))}`)
    } catch (error) {
      // What is left would be in the way of the next attempt.
      rmSync(isNew ? folder : join(folder, 'vendor'), {recursive: true, force: true})
      throw error
    }
    return `\nNext: cd ${formatFilename(folder)} && npm install && npm test`
  },
})
