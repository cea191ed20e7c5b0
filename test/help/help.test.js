import {expect} from 'chai'
import {Argument, command, Env, Option, Sayer, SayerHelp, types} from 'sayer'
import stringWidth from 'string-width'

import {invoke} from '../support/invoke.js'

describe('help', () => {
  const upload = {
    help: `Upload files. They are
      sent one by one.

      Second paragraph.`,
    epilog: 'See the manual.',
    examples: ['app a.csv there', {command: '<%= config.bin %> -f a b', description: 'Overwrite:'}],
    params: {
      src: Argument({type: types.list(types.path()), required: true, help: 'What to send.'}),
      dest: Argument({default: '.'}),
      retry: Option({type: types.int({min: 0, max: 9}), default: 3, short: 'r', help: 'Attempts.'}),
      format: Option({type: types.choice(['csv', 'json'])}),
      cache: Option({default: true}),
      mode: Option({switches: {'--fast': 'fast', '--safe': 'safe'}, default: 'safe'}),
      user: Option({default: () => 'me', showDefault: 'the current user', metavar: 'NAME'}),
      token: Env('TOKEN'),
      old: Option({
        default: false,
        deprecated: 'use --new',
        help: '古い方法でアップロードします。新しい方法より遅いです。',
      }),
      secretly: Option({default: false, hidden: true}),
    },
    run() {},
  }

  it('shows all that a command declares', async () => {
    expect((await invoke(upload, '--help')).stdout).to.equal(`Usage: app [OPTIONS] SRC... [DEST]

  Upload files. They are sent one by one.

  Second paragraph.

Arguments:
  SRC...  What to send. [path; required]
  DEST    [default: .]

Options:
  -r, --retry INTEGER       Attempts. [0 to 9; default: 3]
      --format [csv|json]   [required]
      --cache / --no-cache  [default: true]
      --fast / --safe       [default: safe]
      --user NAME           [default: the current user]
      --token TEXT          [env: TOKEN; required]
      --old                 古い方法でアップロードします。新しい方法より遅いです
                            。 (deprecated: use --new)
      --help                Show this message and exit.

Examples:
  $ app a.csv there
  # Overwrite:
  $ app -f a b

  See the manual.
`)
  })

  it('wraps by display width', async () => {
    const lines = (await invoke(upload, '--help', {env: {COLUMNS: '40'}})).stdout.split('\n')
    expect(Math.max(...lines.map((line) => stringWidth(line)))).to.be.within(36, 40)
  })

  it('lists commands by section, with their aliases and without hidden ones', async () => {
    const app = new Sayer({name: 'sayer'}).addCustomCommand(
      command({help: 'Upload a file. Slowly.', run() {}}),
      'upload',
    )
    app.group('reports', {help: 'Reporting commands.', section: 'Reporting Suite'})
    app.group('users', {shortHelp: 'People.', section: 'Admin'})
    app.command('new', {help: 'Create a project.', aliases: ['n'], run() {}})
    app.command('debug', {hidden: true, run() {}})
    expect((await invoke(app, '--help')).stdout).to.equal(`Usage: sayer [OPTIONS] COMMAND [ARGS]...

Options:
  --help  Show this message and exit.

Commands:
  new      Create a project. (alias: n)

Custom:
  upload   Upload a file.

Reporting Suite:
  reports  Reporting commands.

Admin:
  users    People.
`)
  })

  it('lists the built-ins last and by name, and a group without help by its commands', async () => {
    const app = new Sayer({name: 'acme', builtins: ['completion', 'docs', 'mcp', 'new']})
    app.command('ship', {help: 'Ship it.', run() {}})
    const db = app.group('db')
    for (const name of ['seed', 'migrate', 'wipe']) db.command(name, {hidden: name === 'wipe', run() {}})
    expect((await invoke(app, '--help')).stdout).to.include(`Commands:
  db    migrate, seed
  ship  Ship it.

Built-in commands:
  completion, docs, mcp, new
`)
  })

  it("shows a command's aliases and a date's format, and dims the notes", async () => {
    const app = new Sayer({name: 'acme'})
    app.command('log', {aliases: ['l'], params: {since: Option({type: types.date(), default: '2026-01-02'})}, run() {}})
    const {stdout} = await invoke(app, 'log --help', {env: {FORCE_COLOR: '1'}})
    expect(stdout).to.include('  Aliases: l\n').and.include('\x1b[2m[YYYY-MM-DD; default: 2026-01-02]\x1b[22m')
  })

  it('leaves -h to a command that declares it', async () => {
    expect((await invoke({params: {host: Option({short: 'h'})}, run: ({host}) => host}, '-h here')).stdout).to.equal(
      'here\n',
    )
  })

  it('has colour only where it is forced, and never a control character of the text', async () => {
    const app = {help: 'Bell \x07 and \x1b[2J.', run() {}}
    expect((await invoke(app, '--help')).stdout)
      .to.include('Bell \\x07 and \\x1b[2J.')
      .and.not.include('\x1b')
    expect((await invoke(app, '--help', {env: {FORCE_COLOR: '1'}})).stdout).to.include('\x1b[1mUsage:')
  })

  it('comes from the help class of the nearest group that names one', async () => {
    class Banner extends SayerHelp {
      formatPage(page) {
        return `* ${page.path.join('/')} *`
      }
    }
    const app = new Sayer({name: 'app'})
    app.group('db', {helpClass: Banner}).command('go', {run() {}})
    expect((await invoke(app, 'db go --help')).stdout).to.equal('* app/db/go *\n')
    expect((await invoke(app, '--help')).stdout).to.match(/^Usage:/)
  })
})
