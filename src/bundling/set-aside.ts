// V8 reads all the code of a file before it runs any, which for 1,000 commands takes 55 ms. So the code that only one
// command uses is set aside as a string, and evaluated in its old place when that command is loaded.
// esbuild's own splitting would do this too, but it changes the order in which modules are evaluated.

import {posix} from 'node:path'

import type {Metafile} from 'esbuild'

import * as libraries from '../system/libraries.js'
import {MINIFIED} from './esbuild.js'

const SHARED = -1

/** For each input of a build, the number of the only one of `loaders` that leads to it, or {@link SHARED}. */
function ownersOf({inputs}: Metafile, loaders: readonly string[]): Map<string, number> {
  const owners = new Map<string, number>(loaders.map((loader, number) => [loader, number]))
  const importsOf = (name: string): string[] =>
    inputs[name]!.imports.map(({path}) => path).filter((path) => path in inputs)
  function claim(names: string[], owner: number): void {
    for (const name of names) {
      const earlier = owners.get(name)
      if (earlier === owner || earlier === SHARED) continue
      if (earlier !== undefined && owner !== SHARED) claim([name], SHARED)
      else {
        owners.set(name, owner)
        names.push(...importsOf(name))
      }
    }
  }
  claim(
    importsOf('<stdin>').filter((name) => !owners.has(name)),
    SHARED,
  )
  // It has code of its own when it calls an entry that is CommonJS.
  owners.set('<stdin>', SHARED)
  for (const [number, loader] of loaders.entries()) claim(importsOf(loader), number)
  // An import of a pattern, as in `./locales/${name}.js`, is not told file by file. So all that it may lead to is shared.
  const names = Object.keys(inputs)
  for (const [importer, {imports}] of Object.entries(inputs)) {
    const starts = imports
      .filter(({path}) => path.includes('*'))
      .map(({path}) => posix.join(importer, '..', path.split('*', 1)[0]!))
    for (const start of starts)
      claim(
        names.filter((name) => name.startsWith(start)),
        SHARED,
      )
  }
  return owners
}

/** Where white space is kept, esbuild writes the name of each input in a comment above its code. */
function byOwner(code: string, owners: ReadonlyMap<string, number>): Map<number, string[]> {
  const texts = new Map<number, string[]>([[SHARED, []]])
  let lines = texts.get(SHARED)!
  for (const line of code.split('\n')) {
    const name = line.startsWith('// ') ? line.slice(3) : ''
    const isPattern = /^(?:import|require)\(".*\*.*"\) in \.\./.test(name)
    const owner = isPattern ? SHARED : owners.get(name)
    if (owner !== undefined) lines = texts.get(owner) ?? texts.set(owner, []).get(owner)!
    lines.push(line)
  }
  return texts
}

async function withoutSpace(lines: readonly string[]): Promise<string> {
  const {target} = MINIFIED
  const options = {target, minifyWhitespace: true, lineLimit: 1000, legalComments: 'inline'} as const
  return (await libraries.esbuild().transform(lines.join('\n'), options)).code
}

/**
 * The code of a build with each command's own part as a string. `loaders` are the inputs that import one command each.
 * `SAYER_BUNDLE.evaluate(number)` runs such a part.
 */
export async function setAside(code: string, metafile: Metafile, loaders: readonly string[]): Promise<string> {
  const texts = byOwner(code, ownersOf(metafile, loaders))
  const parts = await Promise.all(loaders.map((_, number) => withoutSpace(texts.get(number)!)))
  return withoutSpace([
    `const SAYER_PARTS = ${JSON.stringify(parts.map((part) => part.trimEnd()))};`,
    'SAYER_BUNDLE.evaluate = (SAYER_NUMBER) => eval(SAYER_PARTS[SAYER_NUMBER]);',
    ...texts.get(SHARED)!,
  ])
}
