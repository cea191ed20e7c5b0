// The functions that draw tables and progress. Most runs call none, so the code of each is loaded on its first call.

import * as libraries from '../system/libraries.js'
import type {ProgressBar, ProgressOptions} from './progress.js'
import type {TableOptions} from './table.js'

/** Print objects or arrays as a table. Numbers are right-aligned, and the widest text is wrapped to fit. */
export function table(rows: Iterable<object>, options: TableOptions = {}): void {
  const code = libraries.table() as typeof import('./table.js')
  code.table(rows, options)
}

/** Iterate over items with a progress bar on stderr: `for (const file of progress(files, {label: 'Copying'}))`. */
export function progress<T>(items: Iterable<T>, options?: ProgressOptions<NoInfer<T>>): Iterable<T>
/** Iterate over an async iterable with a progress bar on stderr. */
export function progress<T>(items: AsyncIterable<T>, options?: ProgressOptions<NoInfer<T>>): AsyncIterable<T>
/** A progress bar on stderr. Advance it with `progress({length}).update(bytes)`, or iterate from 0 to `length - 1`. */
export function progress(options: ProgressOptions): ProgressBar & Iterable<number>
export function progress(
  first: Iterable<unknown> | AsyncIterable<unknown> | ProgressOptions,
  options: ProgressOptions = {},
): unknown {
  const code = libraries.progress() as typeof import('./progress.js')
  return code.progress(first, options)
}

/**
 * Show a spinner on stderr until `work` is done, and return its result: `await spinner('Fetching', () => fetch(url))`.
 * If stderr is not a TTY, only the label is printed.
 */
export async function spinner<T>(label: string, work: PromiseLike<T> | (() => T | PromiseLike<T>)): Promise<T> {
  const code = libraries.progress() as typeof import('./progress.js')
  return code.spinner(label, work)
}
