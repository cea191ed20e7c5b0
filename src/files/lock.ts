import {mkdirSync} from 'node:fs'
import {dirname} from 'node:path'

import {codeOf, SayerError} from '../system/errors.js'
import {cannotWrite, followLinks, isBusy} from './atomic-file.js'

// A lock that a killed process has left is taken over after this long.
const STALE_AFTER = 5000
const PATIENCE = 60_000
const ignore = (): void => {}

/** Call `change` while no other process is changing `file`. It must be quick, so it is not async. */
export async function withLock<T>(file: string, change: () => T): Promise<T> {
  const {lock} = await import('proper-lockfile')
  // The library would end the process on this signal, which Node ignores so that the write fails with an error.
  if (!process.listeners('SIGXFSZ').includes(ignore)) process.on('SIGXFSZ', ignore)
  for (const end = Date.now() + PATIENCE; Date.now() < end;) {
    let release: () => Promise<void>
    try {
      mkdirSync(dirname(file), {recursive: true})
      release = await lock(followLinks(file), {realpath: false, stale: STALE_AFTER, onCompromised: ignore})
    } catch (error) {
      // The library's own retries would also go on for a folder that cannot be written to.
      const isPassing = isBusy(error) && Date.now() < end - PATIENCE + STALE_AFTER
      if (codeOf(error) !== 'ELOCKED' && !isPassing) throw cannotWrite(file, error)
      await new Promise((resolve) => setTimeout(resolve, 20 + Math.random() * 80))
      continue
    }
    try {
      return change()
    } finally {
      await release()
    }
  }
  throw new SayerError(`Cannot write ${file}: another process has kept it locked for a minute.`)
}
