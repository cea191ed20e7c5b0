import fs from 'node:fs'
import {delimiter, dirname} from 'node:path'

import {expect} from 'chai'
import {edit, launch} from 'sayer'

import {invoke} from '../support/invoke.js'
import {Project} from '../support/project.js'

describe('other programs', () => {
  const AWKWARD = `-x "a b" it's $(touch pwned);&.txt`
  let project
  let env
  beforeEach(() => {
    const script = (body) => `#!/bin/sh\nprintf '%s\\n' "$@" >> "$TEST_LOG"\nfor file; do :; done\n${body}\n`
    const programs = {
      'my tools/saves': 'printf "new\\r\\n" >> "$file"',
      'my tools/quits': '',
      'my tools/crashes': 'echo work > "$file"; exit 3',
      'my tools/xdg-open': '',
      'my tools/open': '',
    }
    project = new Project({
      ...Object.fromEntries(Object.entries(programs).map(([name, body]) => [name, script(body)])),
      [AWKWARD]: 'old\n',
    })
    for (const name of Object.keys(programs)) fs.chmodSync(project.path(name), 0o755)
    env = {
      TEST_LOG: project.env.TEST_LOG,
      TMPDIR: project.home,
      VISUAL: undefined,
      PATH: project.path('my tools') + delimiter + process.env.PATH,
    }
  })
  const running = (run, more) => invoke({run}, [], {cwd: project.folder, env: {...env, ...more}})

  it('edit gives the saved text, prefers VISUAL, and passes its arguments', async () => {
    const {returnValue} = await running(() => edit('old\n', {extension: 'md'}), {
      VISUAL: 'saves --wait "two words"',
      EDITOR: 'quits',
    })
    expect(returnValue).to.equal('old\nnew\n')
    const [wait, words, file] = project.takeLog()
    expect([wait, words, file.slice(-3), fs.existsSync(dirname(file))]).to.eql(['--wait', 'two words', '.md', false])
  })

  it('edit gives undefined when nothing was saved', async () => {
    expect(await running(() => edit('old'), {EDITOR: project.path('my tools/quits')})).to.include({
      exitCode: 0,
      returnValue: undefined,
    })
  })

  it('edit keeps what was saved when the editor fails, and names one that is missing', async () => {
    const {stderr} = await running(() => edit('old'), {EDITOR: 'crashes'})
    const kept = /failed with exit code 3\. What you saved is in (.*)\.\n/.exec(stderr)[1]
    expect(fs.readFileSync(kept, 'utf8')).to.equal('work\n')
    fs.rmSync(dirname(kept), {recursive: true})
    expect((await running(() => edit(), {EDITOR: 'no-such-editor'})).stderr).to.include(
      "Cannot start the editor 'no-such-editor'",
    )
  })

  it('get an awkward file name or URL as one plain argument', async () => {
    const url = 'https://example.invalid/?a=1&b=$(touch pwned) "x"'
    await running(() => edit({file: AWKWARD}), {EDITOR: 'saves'})
    await running(() => launch(AWKWARD).then(() => launch(url)))
    expect(project.takeLog()).to.eql([project.path(AWKWARD), project.path(AWKWARD), url])
    expect(fs.existsSync(project.path('pwned'))).to.equal(false)
  })

  it('launch locates a file, and says when it cannot', async () => {
    await running(() => launch(AWKWARD, {locate: true}))
    expect(project.takeLog()).to.eql(process.platform === 'darwin' ? ['-R', project.path(AWKWARD)] : [project.folder])
    expect((await running(() => launch('a.txt'), {PATH: project.folder})).stderr).to.include(
      "Error: Cannot open 'a.txt'",
    )
  })
})
