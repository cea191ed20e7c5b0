import fs from 'node:fs'
import {join} from 'node:path'

/** The licences of the packages that the bundled `inputs` belong to. A package that names none stops the build. */
export function licenceNotices(root, inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []))
  const notices = [...folders].map((folder) => {
    const {name, version, license} = JSON.parse(fs.readFileSync(join(root, folder, 'package.json'), 'utf8'))
    const file = fs.readdirSync(join(root, folder)).find((entry) => /^licen[cs]e/i.test(entry))
    if (!file && !license) throw new Error(`${name} is bundled, but names no licence.`)
    const text = file ? fs.readFileSync(join(root, folder, file), 'utf8').trim() : `Licensed under ${license}.`
    return `${name} ${version}\n\n${text}\n`
  })
  return ['The files in this folder contain code of these packages.\n', ...[...new Set(notices)].sort()].join(
    `\n${'-'.repeat(80)}\n\n`,
  )
}
