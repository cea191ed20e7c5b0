import {existsSync, mkdirSync, readdirSync, readFileSync, rmSync} from 'node:fs'
import {dirname, extname, join} from 'node:path'

import {command, formatFilename, openFile, Option, SayerError, types} from 'sayer'
import {helpPages} from 'sayer/host'

import {withPlainText, type Format} from './_format.js'
import {man} from './_man.js'
import {markdown} from './_markdown.js'

const FORMATS = {markdown, man}

const isOurs = (file: string, {mark}: Format): boolean => readFileSync(file, 'utf8').startsWith(mark)

/** The pages of an earlier run. A subfolder is ours only where a page of its name stands beside it. */
function earlierPages(folder: string, format: Format, app: string): string[] {
  const entries = existsSync(folder) ? readdirSync(folder, {withFileTypes: true}) : []
  const files = entries
    .filter((entry) => entry.isFile() && format.isPage(entry.name, app))
    .map(({name}) => join(folder, name))
  return files
    .filter((file) => isOurs(file, format))
    .flatMap((file) => [file, ...earlierPages(file.slice(0, -extname(file).length), format, app)])
}

export default command({
  help: 'Write a Markdown page or a man page for every visible command.',
  params: {
    format: Option({type: types.choice(['markdown', 'man']), default: 'markdown'}),
    output: Option({
      type: types.path({directory: true}),
      required: false,
      short: 'o',
      metavar: 'DIR',
      showDefault: `${markdown.folder}, or ${man.folder}`,
      help: 'Where to write.',
    }),
  },
  async run(params, ctx) {
    const {finished} = await import('node:stream/promises')
    const format = FORMATS[params.format]
    const {output = format.folder} = params
    const help = await helpPages(ctx)
    const texts = format.write(help.pages.map(withPlainText))
    const pages = new Map([...texts].map(([name, text]) => [join(output, name), text]))
    const foreign = [...pages.keys()].find((file) => existsSync(file) && !isOurs(file, format))
    if (foreign)
      throw new SayerError(`${foreign} was not generated, so it is not replaced. Move it, or choose another --output.`)

    // A command that is broken for the moment keeps its page.
    const earlier = help.complete ? earlierPages(output, format, help.pages[0]!.path[0]!) : []
    for (const file of earlier) if (!pages.has(file)) rmSync(file)
    for (const [file, text] of pages) {
      mkdirSync(dirname(file), {recursive: true})
      await finished(openFile(file, {mode: 'w'}).end(text))
    }
    return `Wrote ${pages.size} pages to ${formatFilename(output)}.`
  },
})
