import {readdirSync, readFileSync} from 'node:fs'
import {basename, dirname, join} from 'node:path'

import {isInstalled} from '../loader/file-names.js'
import {readSource} from '../loader/source-error.js'
import {readJsonFile, type PackageJson} from '../packages/package.js'
import {PACKAGE_ROOT} from '../system/installation.js'
import {statOf} from '../system/stat.js'

interface Licence {
  /** The name and version of a package. */
  readonly title: string
  readonly text: string
}

const COPYRIGHT = /^[ \t]*Copyright (?:\(c\)|©|\d).*$/gim

/** The folder of the package that a folder is part of. A `package.json` without a name may only set a format. */
function packageAround(folder: string): string | undefined {
  const manifest = join(folder, 'package.json')
  if (statOf(manifest) && readJsonFile<PackageJson>(manifest).name) return folder
  return dirname(folder) === folder ? undefined : packageAround(dirname(folder))
}

function licenceOf(folder: string): Licence[] {
  const {name, version = '', license} = readJsonFile<PackageJson>(join(folder, 'package.json'))
  const names = readdirSync(folder).filter((file) => /^(?:licen[cs]e|copying|notice)\b(?!.*\.[cm]?[jt]s$)/i.test(file))
  const files = names.sort().map((file) => join(folder, file))
  const texts = files.filter((file) => statOf(file)?.isFile()).map(readLeniently)
  if (texts.length === 0 && !isInstalled(join(folder, 'package.json'))) return []
  const named = typeof license === 'string' ? `Licensed under ${license}.` : 'It names no licence.'
  return [{title: `${name} ${version}`.trim(), text: texts.join('\n\n') || named}]
}

/** An old licence may spell its author's name in a legacy code page. */
function readLeniently(file: string): string {
  try {
    return readSource(file)
  } catch {
    return readFileSync(file, 'latin1')
  }
}

/** A comment with the licences of the packages that `files` belong to. Terms that several share stand once. */
export function licenceComment(files: readonly string[]): string {
  const dist = join(PACKAGE_ROOT, 'dist')
  const ofCopies = readJsonFile<Record<string, Licence[]>>(join(dist, 'licences.json'))
  const folders = new Set([...new Set(files.map(dirname))].flatMap((folder) => packageAround(folder) ?? []))
  const licences = [
    ...[...folders].flatMap(licenceOf),
    ...files.filter((file) => dirname(file) === dist).flatMap((file) => ofCopies[basename(file)] ?? []),
  ]

  const byTerms = new Map<string, {holders: Set<string>; terms: string}>()
  for (const {title, text} of licences.sort((a, b) => (a.title < b.title ? -1 : 1))) {
    const terms = text
      .replace(COPYRIGHT, '')
      .replaceAll('\r', '')
      .replace(/\n{3,}/g, '\n\n')
      .trim()
    const key = terms
      .replace(/^.{0,8}(?:MIT|ISC) License.{0,8}$/im, '')
      .replace(/\s+/g, ' ')
      .trim()
    if (!byTerms.has(key)) byTerms.set(key, {holders: new Set(), terms})
    byTerms.get(key)!.holders.add([title, ...(text.match(COPYRIGHT) ?? []).map((line) => line.trim())].join('\n  '))
  }
  const notices = [...byTerms.values()].map(({holders, terms}) => `${[...holders].join('\n')}\n\n${terms}`)
  const text = ['This file holds code of these packages.', ...notices].join('\n\n---\n\n')
  return `/*! ${text.replaceAll('*/', '* /')}\n*/\n`
}
