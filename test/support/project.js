import {spawn, spawnSync} from 'node:child_process'
import fs from 'node:fs'
import {homedir} from 'node:os'
import {join} from 'node:path'
import {rootCertificates} from 'node:tls'

import {folderWith, once, ROOT, writeFiles} from './folders.js'

export const BIN = join(ROOT, 'bin', 'sayer.cjs')

/** The environment of a user with a home of their own. Only npm's settings come from the real one. */
export function userEnvironment(home) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(?:SAYER_|XDG_|npm_|FORCE_COLOR|NO_COLOR|COLUMNS|TMUX|CI$|NODE_EXTRA_CA_CERTS)/.test(name),
  )
  return {
    ...Object.fromEntries(inherited),
    HOME: home,
    SAYER_CONFIG_DIR: join(home, 'config'),
    SAYER_DATA_DIR: join(home, 'data'),
    SAYER_CACHE_DIR: join(home, 'cache'),
    npm_config_userconfig: process.env.npm_config_userconfig ?? join(homedir(), '.npmrc'),
    // Every Node would take 50 ms to read these certificates, which only npm needs.
    ...(process.env.NODE_EXTRA_CA_CERTS && {npm_config_cafile: once('certificates', certificatesForNpm)}),
    // It outlasts the run, so that packages are fetched once.
    npm_config_cache: join(ROOT, 'node_modules/.cache/test-npm'),
    npm_config_audit: 'false',
    npm_config_fund: 'false',
    npm_config_update_notifier: 'false',
    npm_config_logs_max: '0',
    TMPDIR: process.env.TEST_FOLDER,
    npm_config_prefer_offline: 'true',
  }
}

function certificatesForNpm() {
  const all = [...rootCertificates, fs.readFileSync(process.env.NODE_EXTRA_CA_CERTS, 'utf8')]
  return join(folderWith({'all.pem': all.join('\n')}), 'all.pem')
}

/** The source of a command file. */
export const commandFile = (settings, before = '') =>
  `import {Argument, command, echo, Env, Option, types} from 'sayer'\n${before}\nexport default command({${settings}})\n`

/** The source of a command file that prints `text`. */
export const saying = (text, before) => commandFile(`help: 'Says ${text}.', run: () => '${text}'`, before)

/** A line of code that adds `name` to the project's log when it is evaluated. */
export const logging = (name) => `process.getBuiltinModule('fs').appendFileSync(process.env.TEST_LOG, '${name}\\n');`

/** A project folder, a user's home, and the binary to run in them. */
export class Project {
  constructor(files = {}, {config = '', bin = BIN, folder = folderWith()} = {}) {
    this.folder = writeFiles(folder, {...(config !== null && {'.sayerrc.yaml': config}), ...files})
    this.home = folderWith()
    this.bin = bin
    this.env = {...userEnvironment(this.home), TEST_LOG: join(this.home, 'log')}
  }

  path(name) {
    return join(this.folder, name)
  }

  write(files) {
    writeFiles(this.folder, files)
  }

  read(name) {
    return fs.readFileSync(this.path(name), 'utf8')
  }

  /** What has been logged since the last call. */
  takeLog() {
    const lines = fs.existsSync(this.env.TEST_LOG) ? fs.readFileSync(this.env.TEST_LOG, 'utf8').trim().split('\n') : []
    fs.rmSync(this.env.TEST_LOG, {force: true})
    return lines
  }

  #options({cwd = '.', env, ...rest}) {
    return {cwd: cwd.startsWith('/') ? cwd : this.path(cwd), env: {...this.env, ...env}, ...rest}
  }

  #words(line) {
    return [this.bin, ...(typeof line === 'string' ? line.split(' ').filter(Boolean) : line)]
  }

  /** Run any program here. */
  exec(program, args, options = {}) {
    const {status, stdout, stderr} = spawnSync(program, args, {
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      timeout: 110_000,
      ...this.#options(options),
    })
    return {status, stdout, stderr}
  }

  /** Run the binary, and wait for it. */
  run(line, options) {
    return this.exec(process.execPath, this.#words(line), options)
  }

  /** The output of a run that must succeed without a word on stderr. */
  output(line, options) {
    const {status, stdout, stderr} = this.run(line, options)
    if (status !== 0 || stderr !== '') throw new Error(`'${line}' exited with ${status}:\n${stderr}`)
    return stdout.trimEnd()
  }

  /** Start the binary. `done` gives its result, and `printed(text)` waits for text on stdout. */
  start(line, options = {}) {
    const child = spawn(process.execPath, this.#words(line), this.#options(options))
    const result = {stdout: '', stderr: ''}
    for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (result[name] += chunk))
    const done = new Promise((resolve) => child.on('close', (status, signal) => resolve({...result, status, signal})))
    const printed = (text) =>
      until(
        () => result.stdout.includes(text),
        () => `'${text}' was not printed: ${JSON.stringify(result)}`,
      )
    return {child, done, printed}
  }
}

/** Wait for `condition` to hold. */
export async function until(condition, describeFailure = () => 'it never happened') {
  for (const end = Date.now() + 30_000; !condition(); await new Promise((resolve) => setTimeout(resolve, 20))) {
    if (Date.now() > end) throw new Error(describeFailure())
  }
}

/** The lines of one section of a help page, without its title. */
export const sectionOf = (help, title) => help.split(`\n${title}:\n`)[1]?.split('\n\n')[0].trimEnd() ?? ''

/** The names that one section of a help page lists. */
export const namesIn = (help, title) => [...sectionOf(help, title).matchAll(/^ {2}(\S+)/gm)].map(([, name]) => name)

/** Whether a process is running. A zombie is not. */
export const isAlive = (pid) =>
  fs.existsSync(`/proc/${pid}`) && !/\) Z/.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'))
