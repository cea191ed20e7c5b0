// A run whose result a program reads: under `--json`, or as a tool of the MCP server.

import type {OclifError} from '../commands/oclif-members.js'
import {toJson} from '../commands/print-result.js'
import type {ProgramOutput, Run} from '../commands/run.js'
import {ClosedPipe, explanationOf, isExit, SayerError} from '../system/errors.js'
import {stripColour} from '../system/printable.js'
import {runUnattended} from '../terminal/answers.js'
import {HeldOutput} from '../terminal/held-output.js'

export {HeldOutput}

/** How a failure is reported to a program. */
export function failureOf(
  error: unknown,
  exitCode: number,
  run: Run,
): {message: string; code: string; exitCode: number} {
  const message =
    error === undefined || isExit(error)
      ? `The command exited with code ${exitCode}.`
      : stripColour(explanationOf(error))
  const {oclif, code = 'ERROR'} = (error ?? {}) as OclifError
  const hasCode = error instanceof SayerError || (oclif !== undefined && !isExit(error))
  return {message: run.redact(message), code: hasCode ? code : 'ERROR', exitCode}
}

/** Keep stdout for the result, as one JSON value or as a line for each value of a generator. */
export function outputAsJson(run: Run, stdout = new HeldOutput()): ProgramOutput {
  stdout.divert()
  const attend = runUnattended({why: 'Nothing is asked under --json.'})
  let isStreaming = false
  let text = 'null'
  function end(error: unknown, exitCode: number | undefined): void {
    process.off('exit', onExit)
    if (error instanceof ClosedPipe) return
    if (exitCode) stdout.write(`${toJson({error: failureOf(error, exitCode, run)}, isStreaming ? 0 : 2)}\n`)
    else if (!isStreaming) stdout.write(`${text}\n`)
  }
  const onExit = (exitCode: number): void => end(undefined, exitCode)
  if (!run.isIsolated) process.on('exit', onExit)
  return {
    stream() {
      isStreaming = true
      return (value) => stdout.write(`${toJson(value, 0) ?? 'null'}\n`)
    },
    keep: (result) => (text = toJson(result) ?? 'null'),
    end,
    release() {
      attend()
      stdout.release()
    },
  }
}
