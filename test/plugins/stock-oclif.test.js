import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'

import {folderWith, ROOT} from '../support/folders.js'
import {npm} from '../support/installed.js'
import {Project} from '../support/project.js'

const PLUGINS = {
  '@adobe/aio-cli-plugin-certificate': '2.1.0',
  '@adobe/aio-cli-plugin-config': '5.0.2',
  '@oclif/plugin-help': '6.3.0',
  '@oclif/plugin-not-found': '3.3.0',
  '@oclif/plugin-version': '2.4.0',
  '@oclif/plugin-which': '3.3.0',
}

/** Command lines with the exit codes of stock oclif. They run in order, as some store values that others read. */
const LINES = {
  'config set a.b 1': 0,
  'config set list [1,2] --json': 0,
  'config:set name ada -g': 0,
  'config get a.b': 0,
  'config get a --json': 0,
  'config get list -y': 0,
  'config:get name': 0,
  'config list --json': 0,
  'config ls -y': 0,
  'config:ls --json': 0,
  'config --json': 0,
  'config delete a.b': 0,
  'config rm list name': 0,
  'config list -j': 0,
  'config get': 2,
  'config get a --nope': 2,
  'config get a --json --yaml': 2,
  'config sett x': 127,
  'config sett x --json': 127,
  certificate: 0,
  'certificate generat': 127,
  'certificate verify': 2,
  'certificate fingerprint nope.pem': 2,
  'certificate generate --days many': 2,
  'help config set': 0,
  'help config get': 0,
  'help config:list': 0,
  'help config rm': 0,
  'help certificate': 0,
  'help certificate generate': 0,
  'help which': 0,
  'help version': 0,
  'help nope': 2,
  'which config get': 0,
  'which config:set --json': 0,
  'which config ls': 0,
  'which certificate verify': 0,
  'which version': 0,
  'which nope': 2,
  version: 0,
  'version --json': 0,
  'version --nope': 2,
  nope: 127,
  whih: 127,
}

describe('published oclif plugins, installed together', function () {
  this.timeout(600_000)
  const ours = new Project()
  let stock

  before(() => {
    const {version} = JSON.parse(fs.readFileSync(join(ROOT, 'package.json'), 'utf8'))
    const folder = folderWith({
      'package.json': {
        name: 'sayer',
        version,
        dependencies: {'@oclif/core': '^4', ...PLUGINS},
        oclif: {bin: 'sayer', topicSeparator: ' ', plugins: Object.keys(PLUGINS)},
      },
      'run.js': "require('@oclif/core').execute({dir: __filename})",
    })
    npm(folder, 'install', '--ignore-scripts')
    stock = new Project({}, {bin: join(folder, 'run.js')})
    const specs = Object.entries(PLUGINS).map((entry) => entry.join('@'))
    const {status, stderr} = ours.run(['plugins', 'install', ...specs], {timeout: 500_000})
    expect(status, stderr).to.equal(0)
  })

  it(`print and exit as under stock oclif, for ${Object.keys(LINES).length} command lines`, async () => {
    for (const [line, code] of Object.entries(LINES)) {
      const [expected, actual] = await Promise.all(
        [stock, ours].map((project) => project.start(line, {stdio: ['ignore', 'pipe', 'pipe']}).done),
      )
      expect(expected.status, `stock: ${line}\n${expected.stderr}`).to.equal(code)
      expect([actual.status, actual.stdout], `${line}\n${actual.stderr}`).to.eql([code, expected.stdout])
    }
  })

  it("keep a topic's text and examples in oclif's help, beside a built-in group of its name", () => {
    const withoutOurs = ours.output('help config').replace(/^ +config show .*/m, '')
    expect(withoutOurs.trim()).to.equal(stock.output('help config')).and.include('EXAMPLES')
  })

  it('are told apart from the built-ins in our help', () => {
    expect(ours.output('config --help')).to.match(
      /^Commands from @adobe\/aio-cli-plugin-config:\n {2}clear [^]*\n\nBuilt-in commands:\n {2}show /m,
    )
  })
})
