import {Abort, BadParameter, UsageError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {openAnswers, unattended} from './answers.js'
import {echo} from './echo.js'
import {error as printError} from './messages.js'
import {dropTypedAhead, inRawMode, readLine, readRawLine} from './read-input.js'
import {canRedraw, withoutStatus} from './status-line.js'

/** Input ended before a question was answered, or there is nowhere to ask it. */
export class NoAnswer extends Abort {
  constructor(
    question: string,
    /** Why it was not asked, if it was not. */
    readonly why?: string,
  ) {
    super(
      why
        ? `Aborted! ${quote(question)} needs an answer. ${why}`
        : `Aborted! The input ended before ${quote(question)} was answered.`,
    )
  }
}

/** A question, and what to make of its answer. */
export interface Question<T> {
  readonly text: string
  /** Shown after the text, such as ` [default]`. */
  readonly hint?: string
  readonly hideInput?: boolean
  /** Only someone who has seen it can answer, so keys that were typed ahead do not count. */
  readonly isConsent?: boolean
  /** Ask a second time, with this text, and want the same answer. */
  readonly confirmation?: string
  /** Returns the value of an empty answer. Without it, an empty answer is asked for again. */
  readonly onEmpty?: () => T | Promise<T>
  /** Returns the value of an answer. A `UsageError` is shown, and the question asked again. */
  readonly accept: (answer: string) => T | Promise<T>
}

type Asked = Pick<Question<unknown>, 'text' | 'hint' | 'hideInput' | 'isConsent'>

/** Ask without drawing, as of a pipe. Questions go to stderr, so that they stay out of the data when stdout is redirected. */
async function askPlainly(stdin: NodeJS.ReadStream, question: string, hideInput: boolean): Promise<string | undefined> {
  const show = (): void => echo(question, {err: true, newline: false})
  let answer: string | undefined
  try {
    if (stdin.isTTY && hideInput) {
      // Echo goes off before the question shows, or a quick answer would be seen.
      answer = await inRawMode(stdin, () => {
        show()
        return readRawLine(stdin)
      })
    } else {
      show()
      answer = await readLine(stdin)
    }
    return answer
  } finally {
    const echoedByTerminal = stdin.isTTY && !hideInput && answer !== undefined
    if (!echoedByTerminal) echo('', {err: true})
  }
}

async function askOnce({text, hint = '', hideInput = false, isConsent}: Asked): Promise<string> {
  const stdin = openAnswers()
  if (!stdin) throw new NoAnswer(text, 'Stdin holds data, and there is no terminal to ask on.')
  try {
    const {askLine, heading} = stdin.isTTY && canRedraw() ? await import('./interview.js') : {}
    const answer = await withoutStatus(async () => {
      if (isConsent && stdin.isTTY) await dropTypedAhead(stdin)
      return askLine
        ? askLine(stdin, heading!(text, hint), hideInput)
        : askPlainly(stdin, `${text}${hint}: `, hideInput)
    })
    if (answer === undefined) throw new NoAnswer(text)
    return answer
  } finally {
    if (stdin !== process.stdin) stdin.destroy()
  }
}

/** Ask until an answer is accepted. */
export async function ask<T>(question: Question<T>): Promise<T> {
  const {text, hideInput, confirmation, onEmpty, accept} = question
  const nobody = unattended()
  if (nobody && onEmpty) return onEmpty()
  if (nobody) throw new NoAnswer(text, nobody.why)
  for (;;) {
    const answer = await askOnce(question)
    if (answer === '') {
      if (onEmpty) return onEmpty()
    } else if (confirmation && (await askOnce({text: confirmation, hideInput})) !== answer) {
      printError('The two answers do not match.')
    } else {
      try {
        return await accept(answer)
      } catch (error) {
        if (!(error instanceof UsageError)) throw error
        printError(error.message)
      }
    }
  }
}

/** Options for {@link confirm}. */
export interface ConfirmOptions {
  /** The result of an empty answer. Defaults to `false`. */
  readonly default?: boolean
  /** Throw `Abort` if the answer is no. */
  readonly abort?: boolean
}

function askYesOrNo(text: string, fallback: boolean): Promise<boolean> {
  return ask({
    text,
    hint: fallback ? ' [Y/n]' : ' [y/N]',
    isConsent: true,
    onEmpty: () => fallback,
    accept(answer) {
      if (!/^(?:y|yes|n|no)$/i.test(answer.trim())) throw new BadParameter("Answer 'y' or 'n'.")
      return /y/i.test(answer)
    },
  })
}

/** The work of `confirm`. */
export async function confirm(text: string, options: ConfirmOptions = {}): Promise<boolean> {
  const nobody = unattended()
  // Not even a default can stand for consent.
  if (nobody && !nobody.confirm) throw new NoAnswer(text, nobody.whyNotConfirmed ?? nobody.why)
  const agreed = await (nobody?.confirm?.(text) ?? askYesOrNo(text, options.default ?? false))
  if (!agreed && options.abort) throw new Abort()
  return agreed
}
