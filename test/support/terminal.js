import {execFileSync, spawnSync} from 'node:child_process'
import fs from 'node:fs'
import {delimiter, join} from 'node:path'

import {folderWith} from './folders.js'
import {until} from './project.js'

/** `describe` if all the programs are installed, and else a skipped suite whose title says which is missing. */
export function describeWith(programs, title, body) {
  const missing = programs.filter((name) => spawnSync('sh', ['-c', `command -v ${name}`]).status !== 0)
  return missing.length === 0
    ? describe(title, body)
    : describe.skip(`${title} (skipped: no ${missing.join(', ')})`, body)
}

/** A real terminal, by tmux, with a shell in a project's folder and `sayer` on its path. */
export class Terminal {
  constructor(project, {shell = 'bash --norc --noprofile', columns = 100, env = {}} = {}) {
    const bin = folderWith()
    fs.symlinkSync(project.bin, join(bin, 'sayer'))
    this.socket = join(bin, 'socket')
    this.env = {
      ...project.env,
      PATH: bin + delimiter + project.env.PATH,
      PS1: '$ ',
      LANG: 'C.UTF-8',
      LC_ALL: 'C.UTF-8',
      ...env,
    }
    this.tmux(
      '-f',
      '/dev/null',
      'new-session',
      '-d',
      '-x',
      String(columns),
      '-y',
      '50',
      '-c',
      project.folder,
      'env',
      `PATH=${this.env.PATH}`,
      ...shell.split(' '),
    )
  }

  tmux(...args) {
    return execFileSync('tmux', ['-u', '-S', this.socket, ...args], {env: this.env, encoding: 'utf8'})
  }

  get screen() {
    return this.tmux('capture-pane', '-p', '-J').replace(/ +$/gm, '').trimEnd()
  }

  get showsCursor() {
    return this.tmux('display', '-p', '#{cursor_flag}').trim() === '1'
  }

  type(text) {
    this.tmux('send-keys', '-l', '--', text.replace(/;$/, '\\;'))
  }

  press(...keys) {
    this.tmux('send-keys', ...keys)
  }

  enter(text) {
    this.type(text)
    this.press('Enter')
  }

  /** Wait for text, or a match of a pattern, on the screen. */
  shows(wanted) {
    const isThere = () => (typeof wanted === 'string' ? this.screen.includes(wanted) : wanted.test(this.screen))
    return until(isThere, () => `${wanted} did not show:\n${this.screen}`)
  }

  /** Wait until a program reads single keys. */
  isRaw() {
    const device = this.tmux('display', '-p', '#{pane_tty}').trim()
    return until(() => execFileSync('sh', ['-c', 'stty -a < "$0"', device], {encoding: 'utf8'}).includes('-icanon'))
  }

  close() {
    this.tmux('kill-server')
  }
}
