import type {Cache} from '../system/cache.js'
import type {Fingerprint} from '../system/fingerprint.js'
import {statOf} from '../system/stat.js'
import type {Finding} from './job.js'

/** A finding as it is stored. Its files are numbers, since most are shared: those of a tsconfig, a package or a helper. */
type Entry = Omit<Finding, 'files'> & {readonly files: readonly number[]}

interface Stored {
  readonly files: readonly Fingerprint[]
  readonly entries: readonly (readonly [key: string, entry: Entry])[]
}

/** The findings for the files of one folder, as one file of the cache. */
export class IndexPage {
  readonly findings = new Map<string, Finding>()

  constructor(
    readonly cache: Cache,
    readonly folder: string,
  ) {
    const {files = [], entries = []} = cache.read<Stored>('index', folder) ?? {}
    for (const [key, entry] of entries) this.findings.set(key, {...entry, files: entry.files.map((at) => files[at]!)})
  }

  /** Store the findings that can be checked later, but not those of files that have gone. */
  save(): void {
    const files: Fingerprint[] = []
    const numbers = new Map<string, number>()
    function numberOf(print: Fingerprint): number {
      const identity = print.join()
      if (!numbers.has(identity)) numbers.set(identity, files.push(print) - 1)
      return numbers.get(identity)!
    }
    const entries = [...this.findings].flatMap(([key, finding]) =>
      finding.files && statOf(finding.files[0]![0])
        ? [[key, {...finding, files: finding.files.map(numberOf)}] as const]
        : [],
    )
    this.cache.write('index', this.folder, {files, entries} satisfies Stored)
  }
}
