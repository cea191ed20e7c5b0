import {isAlias, isMap, isScalar, isSeq, parseDocument, Lexer, Parser, type Document} from 'yaml'

import {configText, isConfigMap, literal} from '../params/config-value.js'
import {ConfigSyntaxError, MAX_DEPTH} from './syntax-error.js'

// Anchors can make a few lines stand for a billion values.
const MAX_EXPANDED_CHARACTERS = 2_000_000

const REASONS: Readonly<Record<string, string>> = {
  MULTIPLE_DOCS: 'a config file holds one YAML document, not several',
  TAG_RESOLVE_FAILED: "a value starts with '!', which YAML reads as a tag. Put it in quotes",
  BAD_DQ_ESCAPE: 'a backslash in double quotes starts no escape that YAML knows. Use single quotes',
  BAD_DIRECTIVE: "a line starts with '%', which YAML reads as a directive",
}

/** The parser would build all of a deep file, in hundreds of megabytes, before anything could refuse it. */
function checkDepth(text: string): void {
  const parser = new Parser()
  for (const token of new Lexer().lex(text)) {
    Array.from(parser.next(token))
    // Beside the open collections, its stack holds the document and a value.
    if (parser.stack.length > MAX_DEPTH + 2) throw ConfigSyntaxError.tooDeep(parser.offset)
  }
}

/** Parse YAML into its syntax tree. */
export function parseYamlTree(text: string): Document {
  checkDepth(text)
  // The parser's own check for repeated keys takes quadratic time.
  const document = parseDocument(text, {uniqueKeys: false, prettyErrors: false})
  const [problem] = [...document.errors, ...document.warnings.filter(({code}) => code === 'TAG_RESOLVE_FAILED')]
  if (!problem) return document
  // The parser's messages quote the text after a colon or in quotes, and that may be a secret.
  const reason = REASONS[problem.code] ?? problem.message.replace(/(?:: |\s")[^]*/, '')
  throw new ConfigSyntaxError(reason, problem.pos[0])
}

/** Parse YAML into config values, in which a number or boolean keeps its spelling. */
export function parseYaml(text: string): unknown {
  const anchors = new Map<string, {value: unknown; size: number; height: number}>()
  let size = 0
  let deepest = 0

  function convert(node: unknown, depth: number): unknown {
    const {range: [offset = 0] = [], anchor} = (node ?? {}) as {range?: number[]; anchor?: string}
    if (isAlias(node)) {
      const target = anchors.get(node.source)
      if (!target)
        throw new ConfigSyntaxError("a value starts with '*', but names no anchor before it. Put it in quotes", offset)
      if ((size += target.size) > MAX_EXPANDED_CHARACTERS) {
        throw new ConfigSyntaxError(
          `its anchors expand beyond the limit of ${MAX_EXPANDED_CHARACTERS} characters`,
          offset,
        )
      }
      if ((deepest = Math.max(deepest, depth + target.height)) > MAX_DEPTH) throw ConfigSyntaxError.tooDeep(offset)
      return target.value
    }
    const before = {size: size++, deepest}
    deepest = depth
    let value: unknown = null
    if (isSeq(node)) value = node.items.map((item) => convert(item, depth + 1))
    else if (isMap(node)) value = convertMap(node.items, depth + 1)
    else if (isScalar(node) && node.value !== null) {
      const spelling = node.source ?? ''
      size += spelling.length
      value =
        typeof node.value === 'number' || typeof node.value === 'boolean' ? literal(node.value, spelling) : spelling
    }
    if (anchor) anchors.set(anchor, {value, size: size - before.size, height: deepest - depth})
    deepest = Math.max(deepest, before.deepest)
    return value
  }

  function convertMap(pairs: readonly {key: unknown; value: unknown}[], depth: number): object {
    const merged: [string, unknown][] = []
    const own = new Map<string, unknown>()
    for (const pair of pairs) {
      const offset = (pair.key as {range?: number[]} | null)?.range?.[0] ?? 0
      const key = configText(convert(pair.key, depth)) ?? (isScalar(pair.key) ? pair.key.source : undefined)
      if (key === undefined) throw new ConfigSyntaxError('a key must be text', offset)
      if (own.has(key)) throw ConfigSyntaxError.repeated(key, offset)
      const value = convert(pair.value, depth)
      if (key !== '<<') own.set(key, value)
      else
        for (const map of [value].flat().filter(isConfigMap).reverse())
          for (const entry of Object.entries(map)) merged.push(entry)
    }
    return Object.fromEntries([...merged, ...own])
  }

  return convert(parseYamlTree(text).contents, 0)
}
