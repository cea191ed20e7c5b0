import type {Description} from '../commands/description.js'
import type {Target} from '../loader/load-export.js'
import type {Fingerprint} from '../system/fingerprint.js'

/** A file for the inspector to load, and what it should export. */
export interface Job extends Omit<Target, 'sharesJavaScript'> {
  /** A `module` is a command, or else has named exports that make a group. `commands` is an object of oclif commands. */
  readonly expect: 'command' | 'module' | 'commands' | 'hook'
  /** What errors call the command. */
  readonly name?: string
}

/** What the inspector found in a file. */
export interface Finding {
  readonly description?: Description
  readonly commands?: Readonly<Record<string, Description>>
  /** Why the file is broken. */
  readonly error?: string
  /** The file and all that it imports. The finding holds while these are unchanged. Absent if it must not be kept. */
  readonly files?: readonly Fingerprint[]
  /** The environment variables whose values have been taken out of it. */
  readonly hidden?: readonly string[]
  /** When the finding stops holding anyway, in milliseconds since 1970. */
  readonly expires?: number
  /** How long the file took to load, in milliseconds. */
  readonly took?: number
}

/**
 * What the inspector reads on its stdin. On file descriptor 3 it answers with a finding a line, and an empty line as a
 * sign of life. It ends when descriptor 4 is closed.
 */
export interface Request {
  readonly cacheFolder: string
  readonly jobs: readonly Job[]
}
