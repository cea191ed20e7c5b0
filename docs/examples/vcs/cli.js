// A tiny version control: group options, and a state that all commands share.
//
//   node cli.js --store .snapshots commit -m "First" notes.txt
//   node cli.js --store .snapshots log

import {existsSync} from 'node:fs'
import {readFile} from 'node:fs/promises'

import {
  Argument,
  BadParameter,
  confirmationOption,
  echo,
  Inject,
  openFile,
  Option,
  Sayer,
  State,
  table,
  types,
} from 'sayer'

class Repository extends State {
  async setup(ctx) {
    this.store = ctx.obj.store
    this.commits = existsSync(this.store) ? JSON.parse(await readFile(this.store, 'utf8')) : []
  }

  add(commit) {
    this.commits.push(commit)
    openFile(this.store, {mode: 'w'}).end(JSON.stringify(this.commits))
    return this.commits.length
  }
}

const app = new Sayer({
  name: 'vcs',
  version: '1.0.0',
  help: 'Keep snapshots of files.',
  envPrefix: 'VCS',
  abbreviations: true,
  params: {
    store: Option({type: types.path({file: true}), default: '.snapshots', help: 'The file that holds the history.'}),
    verbose: Option({default: false, short: 'v', help: 'Name each file.'}),
  },
  run(params, ctx) {
    ctx.obj = params
  },
})

app.command('commit', {
  help: 'Take a snapshot of files.',
  aliases: ['ci'],
  params: {
    message: Option({short: 'm', prompt: true}),
    files: Argument({type: types.list(types.path({exists: true, file: true})), required: true}),
    repository: Inject(Repository),
  },
  async run({message, files, repository}, ctx) {
    const contents = []
    for (const file of files) {
      if (ctx.obj.verbose) echo(`adding ${file}`)
      contents.push([file, await readFile(file, 'base64')])
    }
    return `Snapshot ${repository.add({message, contents})}: ${message}`
  },
})

app.command('log', {
  help: 'List the snapshots.',
  params: {repository: Inject(Repository)},
  run: ({repository}) =>
    table(repository.commits.map(({message, contents}, index) => ({id: index + 1, files: contents.length, message}))),
})

app.command('restore', {
  help: "Put a snapshot's files back.",
  params: {
    id: Argument({type: types.int({min: 1})}),
    yes: confirmationOption({prompt: 'Overwrite the files?'}),
    repository: Inject(Repository),
  },
  run({id, repository}) {
    const commit = repository.commits[id - 1]
    if (!commit) throw new BadParameter(`There is no snapshot ${id}.`)
    for (const [file, content] of commit.contents) openFile(file, {mode: 'w'}).end(content, 'base64')
  },
})

await app.run()
