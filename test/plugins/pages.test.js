import fs from 'node:fs'

import {expect} from 'chai'
import fc from 'fast-check'
import {marked} from 'marked'
import {Option, Sayer} from 'sayer'

import {filesUnder, folderWith} from '../support/folders.js'
import {invoke} from '../support/invoke.js'
import {Project, saying} from '../support/project.js'
import {describeWith} from '../support/terminal.js'

const PIECES = [
  ...[
    '\n',
    '\n\n',
    ' ',
    '  ',
    '\t',
    'word',
    'long '.repeat(20),
    'é',
    '東',
    '😀',
    '\x1b[31m',
    '\x1b]0;x\x07',
    '\r',
    '\x9b',
  ],
  ...['.so /etc/passwd', "'br", '.', '\\fB', '\\*(x', '\\', '"', '-', '- ', '1. ', '`', '``', '```', '~~', '~~~', '$'],
  ...['<script>', '<!--', '&amp;', '# ', '===', '---', '|', ':-', '*', '_', '[a](b)', '![a](b)', '[a]: b', '> '],
]
const texts = fc
  .sample(fc.array(fc.constantFrom(...PIECES), {maxLength: 8}), {seed: 1, numRuns: 300})
  .map((list) => list.join(''))

/** The pages of an app whose every text is one of those. */
async function pagesIn(format) {
  const app = new Sayer({name: 'acme', builtins: ['docs']})
  for (const [index, text] of texts.entries()) {
    const params = {value: Option({help: text, default: text, metavar: text, section: text})}
    const examples = [text, {command: text, description: text}]
    app.command(`task-${index}`, {help: text, epilog: text, section: text, params, examples, run() {}})
  }
  const cwd = folderWith()
  expect(await invoke(app, `docs generate --format ${format}`, {cwd})).to.include({exitCode: 0, stderr: ''})
  return filesUnder(cwd)
}

describe('Markdown pages', () => {
  it('hold no markup or escape code from a help text', async () => {
    const files = await pagesIn('markdown')
    expect(files.length).to.be.above(texts.length)
    for (const file of files) {
      const text = fs.readFileSync(file, 'utf8')
      expect(text).not.to.match(/[^\P{Cc}\n]/u)
      const html = marked.parse(text.replace(/^.*\n/, '')).replace(/<a href="[\w/-]+\.md">/g, '')
      expect(html, text).not.to.match(/<(?:script|!--|a |img|em|strong|del|hr|blockquote|h[3-6])/)
      const count = (pattern, within) => within.match(pattern)?.length ?? 0
      const outsideBlocks = text.replace(/^(`{3,})\n[^]*?\n\1$/gm, '')
      expect([count(/<h1/g, html), count(/<table/g, html)], text).to.eql([1, count(/^\| Name \|/gm, outsideBlocks)])
      expect(count(/<h2/g, html), text).to.equal(count(/^## /gm, outsideBlocks))
    }
  })
})

describeWith(['mandoc'], 'man pages', () => {
  it('pass the lint, and hold no request or escape from a help text', async () => {
    const files = await pagesIn('man')
    expect(files.length).to.be.above(texts.length)
    expect(new Project().exec('mandoc', ['-T', 'lint', ...files])).to.eql({status: 0, stdout: '', stderr: ''})
    for (const file of files) {
      const text = fs.readFileSync(file, 'utf8').replace(/^.*\n/, '')
      expect(text).to.match(/^[ -~\n]*$/)
      expect(text).not.to.match(/^[.'](?!(?:TH|SH|TP|IP|PP|RS|RE|B|br|nf|fi)\b)/m)
      expect(text.replace(/\\(?:[e&-]|\((?:dq|aq|ga|ha|ti)|\[u\w+]|f[BR])/g, '')).not.to.include('\\')
    }
  })

  it('read as the help does, and replace only those of their own app', () => {
    const project = new Project({
      'plugins/db/dump.ts': saying('.so \\\\fBx'),
      'plugins/db-dump.ts': saying('other'),
      'plugins/old.ts': saying('old'),
    })
    const env = {SOURCE_DATE_EPOCH: '86400'}
    project.output('docs generate --format man', {env})
    expect(project.exec('sh', ['-c', 'mandoc -T lint man/*'])).to.include({status: 0, stdout: ''})
    const shown = project.exec('mandoc', ['-T', 'ascii', 'man/sayer-db-dump.1']).stdout.replace(/.[\b]/g, '')
    expect(shown)
      .to.include('sayer-db-dump - Says .so \\fBx')
      .and.include('sayer db dump [OPTIONS]')
      .and.include('1970-01-02')
    expect(project.read('man/sayer-db-dump-2.1')).to.include('Says other.')

    fs.copyFileSync(project.path('man/sayer-old.1'), project.path('man/acme.1'))
    fs.rmSync(project.path('plugins/old.ts'))
    project.output('docs generate --format man', {env})
    expect(fs.readdirSync(project.path('man')))
      .to.include('acme.1')
      .and.not.include('sayer-old.1')
  })
})
