// The functions that wait for the user. Most runs call none, so the code of each is loaded on its first call.

import type {ConfirmOptions} from './ask.js'
import type {EditOptions} from './edit.js'
import type {Choice} from './select.js'
import {warnOfUnknownOptions} from './unknown-options.js'

type Chunk = string | Uint8Array
type ValueOf<Item> = Item extends {readonly value: infer Value} ? Value : Item

/** Ask a yes-or-no question. */
export async function confirm(text: string, options: ConfirmOptions = {}): Promise<boolean> {
  warnOfUnknownOptions('confirm', options, ['default', 'abort'])
  return (await import('./ask.js')).confirm(text, options)
}

/** Prompt for one choice: with the arrow keys on a TTY, and otherwise by its text or number. */
export function select<const Item extends Choice<unknown>>(
  text: string,
  choices: readonly Item[],
  options?: {/** The value chosen by just pressing Enter. */ readonly default?: NoInfer<ValueOf<Item>>},
): Promise<ValueOf<Item>>
/** Prompt for one choice, with an explicit type argument for the values. */
export function select<const Value>(
  text: string,
  choices: readonly Choice<Value>[],
  options?: {readonly default?: NoInfer<Value>},
): Promise<Value>
export async function select(
  text: string,
  choices: readonly Choice<unknown>[],
  options: {default?: unknown} = {},
): Promise<unknown> {
  warnOfUnknownOptions('select', options, ['default'])
  return (await import('./select.js')).select(text, choices, options.default)
}

/** Prompt for any number of choices: with the keyboard on a TTY, and otherwise as comma-separated texts or numbers. */
export function multiselect<const Item extends Choice<unknown>>(
  text: string,
  choices: readonly Item[],
  options?: {/** The values that start out selected. */ readonly default?: readonly NoInfer<ValueOf<Item>>[]},
): Promise<ValueOf<Item>[]>
/** Prompt for any number of choices, with an explicit type argument for the values. */
export function multiselect<const Value>(
  text: string,
  choices: readonly Choice<Value>[],
  options?: {readonly default?: readonly NoInfer<Value>[]},
): Promise<Value[]>
export async function multiselect(
  text: string,
  choices: readonly Choice<unknown>[],
  options: {default?: readonly unknown[]} = {},
): Promise<unknown[]> {
  warnOfUnknownOptions('multiselect', options, ['default'])
  return (await import('./select.js')).multiselect(text, choices, options.default)
}

/** Read one key press, without echo. Reads the terminal even if stdin is a pipe, and stdin if there is no terminal. */
export async function getChar(): Promise<string> {
  return (await import('./keys.js')).getChar()
}

/** Wait for any key. Does nothing unless both stdin and stdout are TTYs. */
export async function pause(text = 'Press any key to continue...'): Promise<void> {
  return (await import('./keys.js')).pause(text)
}

/**
 * Show text, or the chunks of a stream or iterable, in the pager that `PAGER` names. Reading stops when the user quits.
 * If stdout is not a TTY, the content is simply printed.
 */
export async function pager(content: string | Iterable<Chunk> | AsyncIterable<Chunk>): Promise<void> {
  return (await import('./pager.js')).pager(content)
}

/**
 * Open text, or with `{file}` a file, in the user's editor. Returns the new text, or `undefined` if it was not saved.
 */
export async function edit(
  content: string | {readonly file: string} = '',
  options: EditOptions = {},
): Promise<string | undefined> {
  warnOfUnknownOptions('edit', options, ['editor', 'extension'])
  return (await import('./edit.js')).edit(content, options)
}

/** Open a URL or a file in its default application. With `locate`, show the file in the file manager instead. */
export async function launch(target: string, options: {readonly locate?: boolean} = {}): Promise<void> {
  warnOfUnknownOptions('launch', options, ['locate'])
  return (await import('./launch.js')).launch(target, options)
}
