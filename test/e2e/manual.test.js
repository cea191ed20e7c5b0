import {spawnSync} from 'node:child_process'
import fs from 'node:fs'
import {basename, delimiter, dirname, join} from 'node:path'

import {expect} from 'chai'

import {folderWith, ROOT, writeFiles} from '../support/folders.js'
import {installedBin} from '../support/installed.js'
import {BIN, Project} from '../support/project.js'

const PAGES = [
  'README.md',
  ...fs
    .readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]
const TUTORIAL = 'docs/tutorial.md'
const read = (page) => fs.readFileSync(join(ROOT, page), 'utf8')

function blocksOf(page) {
  return [...read(page).matchAll(/^```(\w+)\n([^]*?)^```$/gm)].map(([, language, text], index) => {
    const [heading = '', name] = /^(?:\/\/|#) ([\w./-]+\.\w+)\n/.exec(text) ?? []
    return {language, name: name ?? `sample-${index}.${language}`, text: text.slice(heading.length)}
  })
}

/** The commands of a `console` block, each with a pattern for what it is shown to print. */
function sessionOf(text) {
  return text
    .split(/^\$ /m)
    .slice(1)
    .map((part) => {
      const [, line, shown] = /^(.*)\n([^]*)$/.exec(part)
      const pattern = shown
        .replace(/[^\w\s…]/g, '\\$&')
        .replace(/^…\n/gm, '(?:.*\n)*')
        .replaceAll('…', '.*')
      return {line, pattern: new RegExp(`^${pattern}$`)}
    })
}

describe('the tutorial', () => {
  it('can be followed from its first line to its last, with the installed binary', function () {
    this.timeout(600_000)
    const project = new Project({}, {config: null})
    const env = {PATH: dirname(installedBin()) + delimiter + process.env.PATH}
    let cwd = '.'
    for (const {language, name, text} of blocksOf(TUTORIAL)) {
      if (language === 'ts') project.write({[join(cwd, name)]: text})
      for (const {line, pattern} of language === 'console' ? sessionOf(text) : []) {
        if (line.startsWith('cd ')) cwd = join(cwd, line.slice('cd '.length))
        else expect(project.exec('bash', ['-c', `exec 2>&1; ${line}`], {cwd, env}).stdout, line).to.match(pattern)
      }
    }
    expect(fs.existsSync(project.path('todo/dist/todo.cjs'))).to.equal(true)
  })
})

describe('the manual', () => {
  const pages = PAGES.filter((page) => page !== TUTORIAL)
  const root = folderWith({'package.json': {type: 'module'}, 'node_modules/.keep': '', 'bin/.keep': ''})
  fs.symlinkSync(ROOT, join(root, 'node_modules/sayer'))
  for (const name of ['zod', '@oclif', 'tinyglobby', 'vitest'])
    fs.symlinkSync(join(ROOT, 'node_modules', name), join(root, 'node_modules', name))
  fs.symlinkSync(BIN, join(root, 'bin/sayer'))
  const folderOf = (page) => join(root, basename(page, '.md'))
  for (const page of pages) {
    const files = blocksOf(page).filter(({language}) => !['console', 'sh'].includes(language))
    writeFiles(folderOf(page), {'.sayerrc.yaml': '', ...Object.fromEntries(files.map(({name, text}) => [name, text]))})
  }

  it('has samples and example plugins that compile', () => {
    for (const name of ['project', 'plugin', 'shipping'])
      fs.cpSync(join(ROOT, 'docs/examples', name), join(root, 'examples', name), {recursive: true})
    const compilerOptions = {
      target: 'ES2023',
      module: 'NodeNext',
      strict: true,
      checkJs: true,
      resolveJsonModule: true,
      noEmit: true,
      skipLibCheck: true,
      paths: {'@/*': ['./modules/src/*.ts']},
    }
    writeFiles(root, {'tsconfig.json': {compilerOptions, exclude: ['node_modules', 'examples/project/src']}})
    const {status, stdout} = spawnSync(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc'), '-p', root], {
      encoding: 'utf8',
    })
    expect([stdout, status]).to.eql(['', 0])
  })

  for (const page of pages) {
    const session = blocksOf(page).flatMap(({language, text}) => (language === 'console' ? sessionOf(text) : []))
    if (session.length === 0) continue
    it(`shows true output in ${page}`, () => {
      const project = new Project({}, {folder: folderOf(page), config: null})
      for (const {line, pattern} of session) {
        const {stdout} = project.exec('bash', ['-c', `exec 2>&1; ${line}`], {
          env: {PATH: join(root, 'bin') + delimiter + process.env.PATH},
        })
        expect(stdout.replaceAll(project.folder, '/project'), line).to.match(pattern)
      }
    })
  }

  it('has a picture of what its first sample prints now', () => {
    const project = new Project()
    project.exec(process.execPath, [join(ROOT, 'scripts/picture.js'), project.path('picture.svg')])
    expect(project.read('picture.svg'), 'Run npm run picture').to.equal(read('docs/picture.svg'))
  })

  it('has no dead links', () => {
    const anchorsOf = (page) =>
      [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      )
    for (const page of PAGES) {
      for (const [, path, anchor] of read(page).matchAll(/\]\((?!https:)([^)#]+)(?:#([^)]+))?\)/g)) {
        expect(fs.existsSync(join(ROOT, dirname(page), path)), `${page}: ${path}`).to.equal(true)
        if (anchor) expect(anchorsOf(join(dirname(page), path)), `${page}: ${path}`).to.include(anchor)
      }
    }
  })
})
