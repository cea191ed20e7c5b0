import {candidatesFor, type Candidates} from '../completion/candidates.js'
import {formatAnswer, readRequest} from '../completion/protocol.js'
import type {Host} from '../host/host.js'
import {silently, writeOut} from '../system/standard-streams.js'

// Longer than the index waits for a file that hangs, so that the other commands are still offered.
const PATIENCE = 15_000
const NOTHING: Candidates = {words: []}

/** Answer a shell's request for completions. Whatever goes wrong, the answer is only that there are none. */
export async function complete(
  args: readonly string[],
  openHost: (words: readonly string[]) => Promise<Host>,
): Promise<void> {
  const request = readRequest(args)
  async function find(): Promise<Candidates> {
    if (request.isRedirected) return {words: [], path: 'file'}
    const host = await openHost(request.words)
    host.indexing.showsProgress = false
    return candidatesFor(host.newRoot(), request.words, request.incomplete)
  }
  let timer: NodeJS.Timeout | undefined
  const tooLate = new Promise<Candidates>((resolve) => (timer = setTimeout(resolve, PATIENCE, NOTHING)))
  // Whatever a config file or a callback prints would land in the command line that is being typed.
  const candidates = await silently(() => Promise.race([find().catch(() => NOTHING), tooLate]))
  clearTimeout(timer)
  writeOut(formatAnswer(request, candidates))
}
