import type {Run} from '../commands/run.js'
import {candidatesFor, type Candidates} from '../completion/candidates.js'
import {formatAnswer, readRequest} from '../completion/protocol.js'
import {currentFiles} from '../host/current.js'
import {silently, writeOut} from '../terminal/standard-streams.js'
import type {Sayer} from './sayer.js'
import {openSession} from './session.js'

// Longer than the index waits for a file that hangs, so that the other commands are still offered.
const PATIENCE = 15_000
const NOTHING: Candidates = {words: []}

/** Answer a shell's request for completions. Whatever goes wrong, the answer is only that there are none. */
export async function complete(app: Sayer, run: Run, args: readonly string[]): Promise<void> {
  const request = readRequest(args)
  async function find(): Promise<Candidates> {
    const {host, newRoot} = await openSession(app, run, request.words, true)
    currentFiles().index.showsProgress = false
    return candidatesFor(newRoot(), request.words, request.incomplete, host?.aliases ?? new Map())
  }
  let timer: NodeJS.Timeout | undefined
  const tooLate = new Promise<Candidates>((resolve) => (timer = setTimeout(resolve, PATIENCE, NOTHING)))
  // Whatever a config file or a callback prints would land in the line that is being typed.
  const candidates = await silently(() => Promise.race([find().catch(() => NOTHING), tooLate]))
  clearTimeout(timer)
  writeOut(formatAnswer(request, candidates))
}
