import {delimiter} from 'node:path'

import {MARKS, withMark} from './descendants.js'
import {toolFolders} from './tools.js'

/** Our environment with `changes`, the tools of `folders` first on its path, and `mark` among its marks. */
export function environmentFor(
  changes: NodeJS.ProcessEnv,
  folders: readonly string[],
  mark: string,
): NodeJS.ProcessEnv {
  // Windows ignores the case of a name, and a plain object does not.
  const keyOf = (name: string): string => (process.platform === 'win32' ? name.toUpperCase() : name)
  const variables = new Map<string, [string, string]>()
  const get = (name: string): string | undefined => variables.get(name)?.[1]
  function set(name: string, value: string | undefined): void {
    if (value === undefined) variables.delete(keyOf(name))
    else variables.set(keyOf(name), [variables.get(keyOf(name))?.[0] ?? name, value])
  }
  for (const [name, value] of [...Object.entries(process.env), ...Object.entries(changes)]) set(name, value)
  const path = [...new Set(folders.flatMap(toolFolders)), get('PATH')].filter(Boolean)
  if (path.length > 0) set('PATH', path.join(delimiter))
  set(MARKS, withMark(get(MARKS), mark))
  return Object.fromEntries(variables.values())
}
