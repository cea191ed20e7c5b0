import fs from 'node:fs'
import {basename, join} from 'node:path'

function licenceOf(folder) {
  const {name, version, license} = JSON.parse(fs.readFileSync(join(folder, 'package.json'), 'utf8'))
  const file = fs.readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry))
  if (!file && !license) throw new Error(`${name} is bundled, but names no licence.`)
  const text = file ? fs.readFileSync(join(folder, file), 'utf8').trim() : `Licensed under ${license}.`
  return {title: `${name} ${version}`, text}
}

/** For each file of dist/ that has copies of packages, their licences. A package that names none stops the build. */
export function licencesOfCopies(root, outputs) {
  const licences = {}
  for (const [file, {inputs}] of outputs) {
    const folders = Object.keys(inputs).flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? [])
    if (folders.length > 0) licences[basename(file)] = [...new Set(folders)].map((name) => licenceOf(join(root, name)))
  }
  return licences
}

/** The licences as one text. */
export function toNotices(licences) {
  const notices = new Set(licences.map(({title, text}) => `${title}\n\n${text}\n`))
  const heading = 'The files in this folder contain code of these packages.\n'
  return [heading, ...[...notices].sort()].join(`\n${'-'.repeat(80)}\n\n`)
}
