// Reads compiled code for the paths that it builds from its own place. It goes by lines, as esbuild prints them.

import {dirname, join} from 'node:path'

import {isInstalled} from '../loader/file-names.js'
import {statOf} from '../system/stat.js'
import {META} from './app-file.js'

/** Folders, by a pattern for the variable that holds each. */
type Folders = Map<string, string>

/** `import.meta.resolve('name')` asks for another's place. */
const OWN_PLACE = String.raw`${META}(?!\.resolve\(")(?:\.\w+)?`
const DECLARATION = /^\s*(export )?(?:const|let|var) (\w+) = /
/** Such a line uses a place, but reads no file there. */
const READS_NOTHING = /^\s*(?:import|export \{)|loadCommandsFrom|createRequire|\.argv\b|\.main\b/
/** Such a declaration uses a place, but gives an app or tells whether the file is the main one. */
const HOLDS_NO_FOLDER = /loadCommandsFrom|\.argv\[1\]|\.main\b/

/** The texts that follow a folder in a path: in `join()` and the like, in a template or after `+`, and in `new URL()`. */
function namesAfter(folder: string, line: string): string[] {
  const [url] = new RegExp(`(?<=new URL\\(["\`])[^"\`$]*(?=[^,]*, ${folder})`).exec(line) ?? []
  const end = `${folder}(?:[()]|\\.pathname)*`
  const [, listed] = new RegExp(`(?:join|resolve)\\)?\\(.*?${end}((?:, "[^"]*")+)(?=[,)])`).exec(line) ?? []
  const [, added] = new RegExp(`${end}(?:\\}| \\+ ")[/\\\\]+([^"\`$]*)`).exec(line) ?? []
  const rest = listed === undefined ? [added] : (JSON.parse(`[${listed.slice(1)}]`) as string[])
  return [url, ...rest].filter((name) => name !== undefined)
}

/**
 * The paths that code builds from its own place, or from one of the `shared` variables that hold a folder, to which it
 * may add. The `unclear` folders are those in which it looks for something that it does not spell out.
 */
export function pathsNamedIn(
  file: string,
  code: string,
  shared: Folders,
): {paths: [path: string, written: string][]; unclear: string[]} {
  const folders: Folders = new Map([...shared, [OWN_PLACE, dirname(file)]])
  const paths: [string, string][] = []
  const unclear: string[] = []
  for (const line of code.split('\n').filter((one) => !/^\s*(?:\/?\*|\/\/)|SAYER_BUNDLE/.test(one))) {
    for (const [variable, folder] of [...folders]) {
      if (!new RegExp(variable).test(line)) continue
      const names = namesAfter(variable, line)
      const path = join(folder, ...names, '.')
      if (names.length > 0) paths.push([path, names.at(-1)!])
      if (!statOf(path)?.isDirectory()) continue
      const [, isExported, declared] = DECLARATION.exec(line) ?? []
      const isOpenEnded = new RegExp(`${variable}[()]*(?:, "[^"]*")*, [^"]|\\$\\{.*\\$\\{|\\bread\\w*\\(`).test(line)
      if ((declared === undefined || isOpenEnded) && !READS_NOTHING.test(line)) unclear.push(path)
      if (declared === undefined || isOpenEnded || HOLDS_NO_FOLDER.test(line)) continue
      folders.set(`(?<![\\w$.])${declared}\\b`, path)
      if (isExported && !isInstalled(file)) shared.set(`(?<![\\w$.])${declared}\\b`, path)
    }
  }
  return {paths, unclear}
}
