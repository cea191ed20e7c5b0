import {existsSync, mkdirSync, readdirSync, readFileSync, rmSync} from 'node:fs'
import {dirname, join} from 'node:path'

import {command, formatFilename, openFile, Option, SayerError, types} from 'sayer'
import {helpPages} from 'sayer/host'

import {MARK, nameFiles, toMarkdown} from './_markdown.js'

const isOurs = (file: string): boolean => readFileSync(file, 'utf8').startsWith(MARK)

/** The pages of an earlier run. A subfolder is ours only where a page of its name stands beside it. */
function earlierPages(folder: string): string[] {
  const entries = existsSync(folder) ? readdirSync(folder, {withFileTypes: true}) : []
  const files = entries
    .filter((entry) => entry.isFile() && entry.name.endsWith('.md'))
    .map(({name}) => join(folder, name))
  return files.filter(isOurs).flatMap((file) => [file, ...earlierPages(file.slice(0, -'.md'.length))])
}

export default command({
  help: 'Write a Markdown page for every visible command.',
  params: {
    output: Option({
      type: types.path({directory: true}),
      default: 'docs/commands',
      short: 'o',
      metavar: 'DIR',
      help: 'Where to write.',
    }),
  },
  async run({output}, ctx) {
    const {finished} = await import('node:stream/promises')
    const help = await helpPages(ctx)
    const fileOf = nameFiles(help.pages)
    const pages = new Map(help.pages.map((page) => [join(output, fileOf(page.path)), toMarkdown(page, fileOf)]))
    const foreign = [...pages.keys()].find((file) => existsSync(file) && !isOurs(file))
    if (foreign)
      throw new SayerError(`${foreign} was not generated, so it is not replaced. Move it, or choose another --output.`)

    // A command that is broken for the moment keeps its page.
    for (const file of help.complete ? earlierPages(output) : []) if (!pages.has(file)) rmSync(file)
    for (const [file, text] of pages) {
      mkdirSync(dirname(file), {recursive: true})
      await finished(openFile(file, {mode: 'w'}).end(text))
    }
    return `Wrote ${pages.size} pages to ${formatFilename(output)}.`
  },
})
