import {createJiti} from 'jiti'
import {transform} from 'sucrase'

import {SourceError, toFunction, type Compiled} from './compiled.js'
import {isTypeScript} from './resolve.js'
import {rewrite} from './rewrite.js'

// sucrase would drop a namespace without a word.
const NAMESPACE = /\b(?:namespace|module)\s+[\w$.]+\s*\{/

/** The usual way, about ten times quicker than Babel. It throws on whatever it cannot do right. */
function compileQuickly(source: string, file: string): Compiled {
  const wasTypeScript = isTypeScript(file)
  if (wasTypeScript && NAMESPACE.test(source)) throw new Error('It may have a namespace.')
  const script = wasTypeScript
    ? transform(source, {transforms: ['typescript'], disableESTransforms: true}).code
    : source
  const compiled = rewrite(script, {isModule: /\.m[jt]s$/.test(file), wasTypeScript})
  // The syntax may be newer than this Node.
  toFunction(compiled, file)
  return compiled
}

/** jiti's Babel knows namespaces, decorators and `using`, and says best what is wrong with a file. */
function compileFully(source: string, file: string): Compiled {
  const jiti = createJiti(file, {fsCache: false, interopDefault: false, sourceMaps: false})
  const isModule = /(?:^|;|\*\/)\s*(?:import|export)\b(?!\s*[\w$]*\s*=|\s*[(.])/m.test(source)
  const code = jiti.transform({source, filename: file, ts: isTypeScript(file), async: isModule, retainLines: true})
  const failure = /^exports\.__JITI_ERROR__ = (.*)$/s.exec(code)?.[1]
  if (failure) {
    const {message, line} = JSON.parse(failure) as {message: string; line: number}
    throw new SourceError(message.replace(`${file}: `, '').trim(), file, line)
  }
  // Its output loads its own imports and fills in `exports`, so the first step has nothing to define.
  return {
    code: isModule ? `'use strict'; yield; ${code}` : code,
    imports: [],
    uses: [],
    stars: [],
    isModule,
    isAsync: isModule,
  }
}

/** Compile TypeScript or JavaScript, in either module format. */
export function compile(text: string, file: string): Compiled {
  const source = text.replace(/^#!/, '//')
  try {
    return compileQuickly(source, file)
  } catch {
    return compileFully(source, file)
  }
}
