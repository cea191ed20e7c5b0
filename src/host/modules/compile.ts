import {parse as findImports} from 'es-module-lexer/js'
import {createJiti} from 'jiti'
import {transform} from 'sucrase'

import {SourceError, toFunction, type Compiled} from './compiled.js'
import {isTypeScript} from './resolve.js'

// sucrase would drop a namespace without a word, and its output needs the name `exports` for itself.
const BEYOND_SUCRASE = /^\s*(?:export\s+)?(?:namespace|module)\s+[\w$.]+\s*\{|\b(?:const|let|var)\s+exports\b/m

/** sucrase loads and compiles about ten times faster than Babel, and handles all but rare syntax. */
function compileQuickly(source: string, file: string): Omit<Compiled, 'isAsync'> {
  const options = {disableESTransforms: true, filePath: file}
  const script = isTypeScript(file) ? transform(source, {...options, transforms: ['typescript']}).code : source
  const [found, , , isModule] = findImports(script)

  const imports: string[] = []
  let marked = ''
  let copied = 0
  const replace = (start: number, end: number, text: string): void => {
    marked += script.slice(copied, start) + text
    copied = end
  }
  for (const {d: dynamicAt, n: specifier, s: start, e: end, ss: statementStart} of found) {
    if (dynamicAt === -2) replace(start, end, '__meta')
    else if (dynamicAt >= 0) replace(statementStart, statementStart + 'import'.length, 'jitiImport')
    else replace(start, end, `__import_${imports.push(specifier!) - 1}`)
  }
  marked += script.slice(copied)
  if (!isModule) return {code: marked, imports, isModule}

  const {code} = transform(marked, {...options, transforms: ['imports']})
  return {code: code.replace(/require\('__import_(\d+)'\)/g, '__imported($1)'), imports, isModule}
}

/** jiti's Babel knows namespaces, decorators and `using`, and says best what is wrong with a file. */
function compileFully(source: string, file: string): Compiled {
  const jiti = createJiti(file, {fsCache: false, interopDefault: false, sourceMaps: false})
  const isModule = /^\s*(?:import|export)\b/m.test(source)
  const code = jiti.transform({source, filename: file, ts: isTypeScript(file), async: isModule, retainLines: true})
  const failure = /^exports\.__JITI_ERROR__ = (.*)$/s.exec(code)?.[1]
  if (!failure) return {code, imports: [], isModule, isAsync: isModule}
  const {message, line} = JSON.parse(failure) as {message: string; line: number}
  throw new SourceError(message.replace(`${file}: `, '').trim(), file, line)
}

/** Compile TypeScript or JavaScript, in either module format. */
export function compile(text: string, file: string): Compiled {
  const source = text.replace(/^#!/, '//')
  if (BEYOND_SUCRASE.test(source)) return compileFully(source, file)
  let quick: Omit<Compiled, 'isAsync'>
  try {
    quick = compileQuickly(source, file)
  } catch {
    return compileFully(source, file)
  }
  // Whether a file awaits at its top level, and whether sucrase left valid code, is for V8 to say.
  // `await (x)` parses as a call where `await` is a plain name, so the word alone is reason to try async first.
  const attempts = quick.isModule && /\bawait\s*[([`]/.test(source) ? [true] : [false, true]
  for (const isAsync of attempts) {
    try {
      toFunction({...quick, isAsync}, file)
      return {...quick, isAsync}
    } catch {
      // On to the next way.
    }
  }
  return compileFully(source, file)
}
