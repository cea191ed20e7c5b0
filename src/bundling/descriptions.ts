// The folders and the descriptions that a bundle stores, so that help and TAB load no command.

import {homedir} from 'node:os'
import {dirname} from 'node:path'

import type {Description} from '../commands/description.js'
import {isInstalled} from '../loader/file-names.js'
import {SayerError} from '../system/errors.js'
import {warning} from '../terminal/messages.js'
import {toListed} from '../tree/listing.js'
import {OWN_CODE} from '../tree/source.js'
import {leadingTo, type Inputs} from './esbuild.js'
import {placeOf} from './externals.js'
import type {PackedFolder, PackedMount} from './packed-folders.js'
import type {Survey} from './surveyor.js'

/** The `readers`, and the files that import one, directly or not. */
function restingOn(readers: readonly string[], inputs: Inputs): Set<string> {
  // Such a reader is an external package, and the build does not know what it imports or hands on.
  return readers.some((file) => !inputs.has(file)) ? new Set(inputs.keys()) : leadingTo(readers, inputs)
}

/** A command file that did not load stops the build, unless it may only have missed an environment variable. */
export function checkLoaded({files, variableReaders, hasEntryRead}: Survey, inputs: Inputs): void {
  const ownReaders = variableReaders.filter((file) => !isInstalled(file) && inputs.has(file))
  const [byOwnCode, byAnyCode] = [restingOn(ownReaders, inputs), restingOn(variableReaders, inputs)]
  const failed = files.filter(({file, error}) => error !== undefined && !byOwnCode.has(file))
  const broken = failed.filter(({file}) => !byAnyCode.has(file) && !hasEntryRead)
  if (broken.length > 0) throw new SayerError(broken.map(({error}) => error).join('\n'))
  for (const {error} of failed) warning(`${error}\nIt is bundled all the same, as it may need an environment variable.`)
}

/** The description of each command file, if it holds on any machine. */
function lastingDescriptions(survey: Survey, inputs: Inputs, folders: readonly string[]): (Description | undefined)[] {
  const changing = restingOn([...survey.variableReaders, ...survey.dataReaders], inputs)
  const paths = [...folders, process.cwd(), homedir()].filter((path) => dirname(path) !== path)
  return survey.files.map(({file, description}) => {
    const text = JSON.stringify(description ?? '')
    const namesMachine = paths.some((path) => text.includes(JSON.stringify(path).slice(1, -1)))
    return survey.hasEntryRead || changing.has(file) || namesMachine ? undefined : description
  })
}

/** A string literal of the JSON of `value`. In single quotes, it needs few escapes. */
function asJsonString(value: unknown): string {
  return `'${JSON.stringify(value).replace(/['\\]/g, '\\$&')}'`
}

/** The statements that hand them to `packed-folders.ts`. V8 reads JSON sooner than the same value as code. */
export function storedFolders(survey: Survey, inputs: Inputs, entry: string, scratch: string): string {
  const numbers = new Map(survey.files.map(({file}, number) => [file, number]))
  const numberOf = (file: string | undefined): number | undefined => numbers.get(file!)
  const pack = (mounts: readonly PackedMount<string>[]): PackedMount[] =>
    mounts.map(({name, file, mounts: below}) => ({name, file: numberOf(file), mounts: below && pack(below)}))
  const folders = survey.folders.map(({path, rootGroup, module, mounts}): PackedFolder => {
    return {path: placeOf(path, entry), rootGroup: numberOf(rootGroup), module: numberOf(module), mounts: pack(mounts)}
  })
  const descriptions = lastingDescriptions(survey, inputs, [scratch, dirname(entry)])
  const listed = descriptions.map((one) => one && {...toListed('', one, OWN_CODE), name: undefined})
  return [
    `SAYER_BUNDLE.folders = JSON.parse(${asJsonString(folders)});`,
    `SAYER_BUNDLE.listed = ${asJsonString(listed)};`,
    `SAYER_BUNDLE.descriptions = ${asJsonString(descriptions)};`,
  ].join('\n')
}
