// A folder of commands may hold old scripts, which do their work as they load. Listing must never run one.

import type {Compiled} from './compile.js'
import {Module} from './native.js'

const SPECIFIER = /(?:\brequire\)?\(|\bfrom )"([^"]+)"/g
// An object is a command only under its key `default`, and a function or a constant never is.
const ASSIGNS_COMMAND =
  /\bmodule\.exports = (?!\{|\[|async |function|\([^)]*\) =>|["'`\d])|\bexports\.default = |\bexports, "default"|\bmodule\.exports = \{[^]*\bdefault:/
// oclif lets a command file export its class under any name, and so may a file with a group.
const OCLIF_CLASS =
  /\bextends\b[^]*\b(?:static |this\.|\w\.|\(\w+, ")(?:flags|args|description|summary)\b|\bextends [\w.]*Command\b/
const GROUP = /\b(?:group\)?\(|Sayer(?:Group)?\b)/

/** What a file's text tells: it may be a command, or it is none, though it may be meant as one. */
export type Look = 'command' | 'unexported' | 'other'

/** Tell what a file is, without evaluating it. */
export function firstLook(compiled: Omit<Compiled, 'look'>): Look {
  if (mayExportCommand(compiled)) return 'command'
  return importsFramework(compiled.code) ? 'unexported' : 'other'
}

function importsFramework(code: string): boolean {
  return [...code.matchAll(SPECIFIER)].some(([, specifier]) => /^(?:sayer$|@oclif\/)/.test(specifier!))
}

function mayExportCommand({code, exports, isWrittenAsModule}: Omit<Compiled, 'look'>): boolean {
  if (isWrittenAsModule && exports.includes('default')) return true
  // A command is made with a framework, which is not among Node's own modules.
  const specifiers = [...code.matchAll(SPECIFIER)].map(([, specifier]) => specifier!)
  if (specifiers.every((name) => Module.isBuiltin(name))) return false
  if (!isWrittenAsModule && ASSIGNS_COMMAND.test(code)) return true
  const hasExports = isWrittenAsModule ? exports.length > 0 : /\bexports\b/.test(code)
  return hasExports && (OCLIF_CLASS.test(code) || (importsFramework(code) && GROUP.test(code)))
}
