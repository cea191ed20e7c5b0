import {spawn} from 'node:child_process'

import {messageOf} from '../system/errors.js'
import {fingerprint} from '../system/fingerprint.js'
import {INSPECTOR} from '../system/installation.js'
import type {Finding, Request} from './job.js'

const PATIENCE = 5000
// On a busy machine the inspector's own start can take long, and that is no file's fault.
const PATIENCE_AT_START = 60_000
// A file that hangs is not waited for again at every TAB, and one that was only slow gets another chance soon.
const TIMEOUT_MEMORY = 5 * 60 * 1000

/** Run one inspector until it has done all the jobs, dies, or spends too long on one. */
function inspectOnce(request: Request, onFinding: (finding: Finding) => void): Promise<'ended' | 'hung'> {
  return new Promise((resolve, reject) => {
    const child = spawn(process.execPath, [INSPECTOR], {
      stdio: ['pipe', 'ignore', 'ignore', 'pipe', 'pipe'],
      windowsHide: true,
    })
    let hung = false
    function giveUp(): void {
      hung = true
      child.kill('SIGKILL')
    }
    let timer = setTimeout(giveUp, PATIENCE_AT_START)
    let unread = ''
    ;(child.stdio[3] as NodeJS.ReadableStream).setEncoding('utf8').on('data', (text: string) => {
      const lines = (unread + text).split('\n')
      unread = lines.pop()!
      for (const line of lines) if (line !== '') onFinding(JSON.parse(line) as Finding)
      clearTimeout(timer)
      timer = setTimeout(giveUp, PATIENCE)
    })
    child.on('error', reject).on('close', () => {
      clearTimeout(timer)
      resolve(hung ? 'hung' : 'ended')
    })
    child.stdin!.on('error', () => {}).end(JSON.stringify(request))
  })
}

/** Load files in another process, and return one finding for each. No file can keep the others from being done. */
export async function runInspector({cacheFolder, jobs}: Request, onProgress?: () => void): Promise<Finding[]> {
  const findings: Finding[] = []
  const add = (finding: Finding): void => {
    findings.push(finding)
    onProgress?.()
  }
  while (findings.length < jobs.length) {
    const first = findings.length
    const end = await inspectOnce({cacheFolder, jobs: jobs.slice(first)}, add).catch(messageOf)
    const file = jobs[findings.length]?.file
    if (file === undefined) break
    if (end === 'hung') {
      const error = `Cannot load ${file}: it was still loading after ${PATIENCE / 1000} seconds.`
      add({error, files: [fingerprint(file)], expires: Date.now() + TIMEOUT_MEMORY})
    } else if (findings.length === first) {
      // An earlier file may have ended the process, so a file is blamed only when it was the first.
      add({
        error: `Cannot load ${file}: ${end === 'ended' ? 'it never finishes loading, or it ends the process.' : end}`,
      })
    }
  }
  return findings
}
