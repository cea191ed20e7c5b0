// What becomes of a child process's output, where it does not go straight to ours.

import type {ChildProcess} from 'node:child_process'
import {StringDecoder} from 'node:string_decoder'

import {plainLabel, stripColour} from '../system/printable.js'
import {paint} from '../terminal/paint.js'
import {usesColour} from '../terminal/print.js'
import type {ExecOptions} from './exec.js'

type Options = Pick<ExecOptions<boolean | 'bytes'>, 'capture' | 'label' | 'onLine'>
type StreamName = 'stdout' | 'stderr'

/** Whether a child process is told to use colour. A label takes the terminal from it, though its output still goes there. */
export function forcesColour({capture, label}: Options): boolean {
  return label !== undefined && !capture && usesColour('stdout') && !process.env.FORCE_COLOR
}

/** Splits bytes into lines. Returns what takes each chunk, and then nothing for the end. */
function lineSplitter(onLines: (lines: string[]) => void): (chunk?: Buffer) => void {
  const decoder = new StringDecoder()
  let unfinished = ''
  return (chunk) => {
    const [first = '', ...others] = (chunk ? decoder.write(chunk) : decoder.end()).split('\n')
    const lines = [unfinished + first, ...others]
    unfinished = lines.pop()!
    if (!chunk && unfinished) lines.push(unfinished)
    if (lines.length > 0) onLines(lines.map((line) => line.replace(/\r$/, '')))
  }
}

function readStream(
  child: ChildProcess,
  name: StreamName,
  options: Options,
  onFailure: (error: unknown) => void,
): Buffer[] {
  const {capture, label, onLine} = options
  const ours = process[name]
  const tag = label === undefined || capture ? undefined : `[${plainLabel(String(label))}] `
  const prefix = tag && usesColour(name) ? paint(tag, 'cyan') : tag
  // A line must be the same whether or not we are on a terminal.
  const forListener = forcesColour(options) ? stripColour : (line: string): string => line
  const tell = async (line: string): Promise<unknown> => await onLine!(forListener(line), name)
  const split = lineSplitter((lines) => {
    // A carriage return would draw over the label.
    if (prefix) ours.write(lines.map((line) => `${prefix}${line.replaceAll('\r', () => `\r${prefix}`)}\n`).join(''))
    for (const line of onLine ? lines : []) tell(line).catch(onFailure)
  })

  const captured: Buffer[] = []
  child[name]
    ?.on('end', () => split())
    .on('data', (chunk: Buffer) => {
      if (capture) captured.push(chunk)
      else if (!prefix) ours.write(chunk)
      if (prefix || onLine) split(chunk)
    })
  return captured
}

/** Show, collect and report the output as `options` say. The lists that it returns fill with what is captured. */
export function readOutput(
  child: ChildProcess,
  options: Options,
  onFailure: (error: unknown) => void,
): Record<StreamName, Buffer[]> {
  return {
    stdout: readStream(child, 'stdout', options, onFailure),
    stderr: readStream(child, 'stderr', options, onFailure),
  }
}
