import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'

import {publicTypesOf} from '../../scripts/public-types.js'
import {ROOT} from '../support/folders.js'

/**
 * The released declarations that have been replaced since, and by what. Add one only if every program that compiled
 * still does, or `docs/upgrading.md` names the break.
 */
const REPLACED = {
  'interface ExecOptions': "interface ExecOptions<Capture extends boolean | 'bytes' = boolean>",
  'ExecOptions: readonly capture?: boolean': 'ExecOptions: readonly capture?: Capture',
  'interface ExecResult': 'interface ExecResult<Stdout extends string | Uint8Array = string>',
  'ExecResult: readonly stdout: string': 'ExecResult: readonly stdout: Stdout',
  'SayerBaseCommand: static effect?: Effect': 'SayerBaseCommand: static effect?: unknown',
  'SayerBaseCommand: static helpFlags?: readonly string[]': 'SayerBaseCommand: static helpFlags?: unknown',
  'SayerBaseCommand: static json?: boolean': 'SayerBaseCommand: static json?: unknown',
  'SayerBaseCommand: static mcp?: boolean': 'SayerBaseCommand: static mcp?: unknown',
  'SayerBaseCommand: static render?(result: never, ctx: Context): unknown': 'SayerBaseCommand: static render?: unknown',
  'SayerError: code: string': 'SayerError: code?: string | number',
  'function progress<T>(items: AsyncIterable<T>, options?: ProgressOptions<T>): AsyncIterable<T>':
    'function progress<T>(items: AsyncIterable<T>, options?: ProgressOptions<NoInfer<T>>): AsyncIterable<T>',
  'function progress<T>(items: Iterable<T>, options?: ProgressOptions<T>): Iterable<T>':
    'function progress<T>(items: Iterable<T>, options?: ProgressOptions<NoInfer<T>>): Iterable<T>',
}

describe('the released types', () => {
  const pinned = fs
    .readFileSync(join(import.meta.dirname, 'released.txt'), 'utf8')
    .trim()
    .split(/\r?\n/)
  const expected = pinned.map((line) => REPLACED[line] ?? line)
  let current
  before(() => (current = publicTypesOf(ROOT)))

  it('are all still there, unchanged', () => {
    expect(expected.filter((line) => !current.includes(line))).to.eql([])
  })

  it('have no new member that an implementation of an interface would lack', () => {
    const interfaces = pinned.flatMap((line) => /^interface (\w+)/.exec(line)?.[1] ?? [])
    const isRequiredMember = (line) => {
      const [, owner, optional] = /^(\w+): (?:readonly )?[^?:(<]+(\??)/.exec(line) ?? []
      return interfaces.includes(owner) && !optional
    }
    expect(expected.some(isRequiredMember)).to.equal(true)
    expect(current.filter((line) => isRequiredMember(line) && !expected.includes(line))).to.eql([])
  })
})
