import {writeFileSync} from 'node:fs'

import {Argument, command, Option, types} from 'sayer'

import {readPackage} from './_package.js'

const PARTS = ['major', 'minor', 'patch'] as const

export default command({
  help: 'Raise the version.',
  examples: ['sayer version bump minor --dry-run'],
  params: {
    part: Argument({type: types.choice(PARTS)}),
    dryRun: Option({default: false, short: 'n', help: 'Show the new version, and change nothing.'}),
  },
  run({part, dryRun}, ctx) {
    const {file, text, version} = readPackage(ctx)
    const raised = PARTS.indexOf(part)
    const next = version
      .split('.')
      .map((number, index) => (index < raised ? number : index === raised ? Number(number) + 1 : 0))
      .join('.')
    if (!dryRun) writeFileSync(file, text.replace(/("version"\s*:\s*")[^"]*/, `$1${next}`))
    return `${version} -> ${next}`
  },
})
