// `npm run picture`: runs the README's first sample, and draws what it prints as docs/picture.svg.

import {spawnSync} from 'node:child_process'
import fs from 'node:fs'
import {tmpdir} from 'node:os'
import {join} from 'node:path'

import {Client} from '@modelcontextprotocol/client'
import {StdioClientTransport} from '@modelcontextprotocol/client/stdio'

const root = join(import.meta.dirname, '..')
const bin = join(root, 'bin/sayer.cjs')
const LINES = ['stock tea', 'stock tea --min 5 --json', 'stock tae']
const [COLUMNS, LETTER_WIDTH, LINE_HEIGHT, MARGIN] = [92, 8.4, 19, 16]
const LOOKS = {1: 'font-weight="bold"', 2: 'fill="#8b949e"', 31: 'fill="#ff7b72"', 32: 'fill="#7ee787"'}

async function record(cwd) {
  const folders = ['CONFIG', 'DATA', 'CACHE'].map((kind) => [`SAYER_${kind}_DIR`, join(cwd, `.${kind}`)])
  const env = {PATH: process.env.PATH, FORCE_COLOR: '1', ...Object.fromEntries(folders)}
  const texts = LINES.map((line) => {
    const {stdout, stderr} = spawnSync(process.execPath, [bin, ...line.split(' ')], {cwd, env, encoding: 'utf8'})
    return `\x1b[32m$\x1b[39m sayer ${line}\n${stdout}${stderr}`
  })
  const client = new Client({name: 'picture', version: '1'})
  await client.connect(new StdioClientTransport({command: process.execPath, args: [bin, 'mcp'], cwd, env}))
  const call = {name: 'stock', arguments: {item: 'tea', min: 5}}
  const {structuredContent} = await client.callTool(call)
  await client.close()
  const remark = `\x1b[2m# An agent, through sayer mcp: ${JSON.stringify(call)}\x1b[22m`
  return [...texts, `${remark}\n${JSON.stringify(structuredContent)}`].join('\n')
}

function toSpans(line) {
  const looks = new Set()
  // eslint-disable-next-line no-control-regex -- a colour starts with one
  return line.split(/\x1b\[(\d+)m/).map((part, index) => {
    if (index % 2 === 1) return void (LOOKS[part] ? looks.add(LOOKS[part]) : looks.clear())
    const text = part.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll(' ', '\xa0')
    return text && `<tspan ${[...looks].join(' ')}>${text}</tspan>`
  })
}

function draw(text) {
  const lines = text.split('\n')
  const [width, height] = [Math.round(COLUMNS * LETTER_WIDTH) + 2 * MARGIN, lines.length * LINE_HEIGHT + 2 * MARGIN]
  const rows = lines.map(
    (line, at) => `<text x="${MARGIN}" y="${MARGIN + 14 + at * LINE_HEIGHT}">${toSpans(line).join('')}</text>`,
  )
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
<rect width="${width}" height="${height}" rx="8" fill="#0d1117"/>
<g font-family="Menlo, Consolas, DejaVu Sans Mono, monospace" font-size="14" fill="#e6edf3">
${rows.join('\n')}
</g>
</svg>
`
}

const project = fs.mkdtempSync(join(tmpdir(), 'sayer-picture-'))
try {
  const [, sample] = /^```ts\n([^]*?)^```/m.exec(fs.readFileSync(join(root, 'README.md'), 'utf8'))
  fs.mkdirSync(join(project, 'plugins'))
  fs.writeFileSync(join(project, '.sayerrc.yaml'), '')
  fs.writeFileSync(join(project, 'plugins/stock.ts'), sample)
  fs.writeFileSync(process.argv[2] ?? join(root, 'docs/picture.svg'), draw(await record(project)))
} finally {
  fs.rmSync(project, {recursive: true, force: true})
}
