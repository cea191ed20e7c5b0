import {stampOfInput} from '../system/fingerprint.js'
import {stampOf} from '../system/stamp.js'
import {toListed, type Listed, type Summary} from '../tree/listing.js'
import type {Mount, Origin} from '../tree/source.js'
import type {CommandFiles} from './command-files.js'

// Below this many commands, describing each from the index is as quick.
const LARGE = 100
// A summary that leaves more files than this to be looked up is not worth keeping.
const MOST_UNKNOWN = 20

interface Stored extends Summary {
  /** The folder, and every file that the listed commands were read from. */
  readonly paths: readonly string[]
  readonly stamps: readonly number[]
  readonly section?: string
}

/** What a folder holds: the commands that are one plain file each, and the names of all else that may be a command. */
export interface FolderContents {
  readonly files: readonly Mount[]
  readonly others: readonly string[]
}

/**
 * The list of a large folder's commands in one piece, put together from what the index already holds. It saves making
 * a node and a description for each, which for 1,000 commands is a third of the time that help takes.
 */
export async function summariseFolder(
  folder: string,
  origin: Origin,
  {cache, index}: CommandFiles,
  read: () => FolderContents,
): Promise<Summary | undefined> {
  if (index.indexing.isAfresh) return undefined
  const {section} = origin
  const stored = cache.read<Stored>('list', folder)
  const isTrue = stored?.paths.every((path, at) => stampOfInput(path) === stored.stamps[at])
  if (isTrue && stored!.section === section) return stored

  const stamps = new Map([[folder, stampOf(folder)]])
  const {files, others} = read()
  if (files.length < LARGE) return undefined
  const listed: Listed[] = []
  const unknown: string[] = []
  for (const {name, place} of files) {
    const {description, files: inputs, hidden} = index.peek({file: place!, expect: 'command'}) ?? {}
    if (description && !hidden && inputs?.every(([, stamp]) => stamp !== 0)) {
      listed.push(toListed(name, description, origin))
      for (const [path, stamp] of inputs) stamps.set(path, stamp)
    } else if (unknown.push(name) > MOST_UNKNOWN) return undefined
  }
  const summary = {listed: listed.sort((a, b) => (a.name < b.name ? -1 : 1)), others: [...others, ...unknown]}
  if (stamps.get(folder) !== 0)
    cache.write('list', folder, {...summary, section, paths: [...stamps.keys()], stamps: [...stamps.values()]})
  return summary
}
