import fs from 'node:fs'
import {join} from 'node:path'

import {folderWith} from './folders.js'
import {Project} from './project.js'

/** The source of an entry whose app has these settings, and its commands in the folder beside it. */
export const entryWith = (settings = '') => `import {main, Sayer} from 'sayer'
  await main(new Sayer({name: 'acme', ${settings}}).loadCommandsFrom(new URL('commands', import.meta.url)))`

/** The sources of an app, whose entry is `cli.ts` unless `files` has another. */
export class App extends Project {
  constructor(files, options) {
    super({'package.json': {type: 'module'}, 'cli.ts': entryWith(), ...files}, {config: null, ...options})
  }

  /** Bundle it into a folder of its own. Gives a project in an empty folder whose binary is that file. */
  ship(line = 'cli.ts', name = 'acme.cjs', options = {}) {
    const bin = join(folderWith(), name)
    this.output(['bundle', ...line.split(' '), '--output', bin], options)
    return Object.assign(new Project({}, {config: null, bin}), {code: fs.readFileSync(bin, 'latin1')})
  }

  /** What a bundling that must fail says. */
  refusal(line = 'cli.ts') {
    const {status, stderr} = this.run(`bundle ${line} --output dist/acme.cjs`)
    if (status !== 1 || fs.existsSync(this.path('dist'))) throw new Error(`It ended with ${status}: ${stderr}`)
    return stderr.replaceAll(`${this.folder}/`, '')
  }
}
