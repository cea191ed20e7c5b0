// `expandEnv`. The dotenv-expand package also runs commands, as in `$(whoami)`, which an env file must never do here.

/** One `NAME=value` of an env file. */
export interface Definition {
  readonly name: string
  readonly value: string
  /** Its file and line. */
  readonly place: string
  /** The rest of that line after the `=`, with its quotes and comment. */
  readonly written: string
}

/** An escaped dollar sign, `$NAME`, `${NAME}`, the start of `${NAME:-default}`, or a brace that may end one. */
const TOKEN = /\\\$|\$([A-Za-z_]\w*)|\$\{([A-Za-z_]\w*)(\}|:-)|[{}]/g

/** Expands the references in the values of env files. */
export class Expansion {
  /** The definitions that refer to themselves through others. */
  readonly circular = new Set<Definition>()
  /** Those that refer to a name which is not set, and give no default. */
  readonly incomplete = new Set<Definition>()
  readonly #values = new Map<Definition, string>()
  readonly #unfinished = new Set<Definition>()

  constructor(
    /** The strongest first. */
    readonly definitions: readonly Definition[],
    /** The real environment, which wins over them. */
    readonly environment: NodeJS.ProcessEnv,
  ) {}

  /** The value of a definition. As in a shell, one in single quotes stays as it is. */
  valueOf(definition: Definition): string {
    if (definition.written.startsWith("'")) return definition.value
    if (this.#unfinished.has(definition)) {
      this.circular.add(definition)
      return ''
    }
    this.#unfinished.add(definition)
    const value = this.#values.get(definition) ?? this.#expand(definition.value, definition)
    this.#unfinished.delete(definition)
    this.#values.set(definition, value)
    return value
  }

  /** The value that a name ends up with. In its own definition, that is the value which this one replaces. */
  #lookUp(name: string, within: Definition): string | undefined {
    if (Object.hasOwn(this.environment, name)) return this.environment[name]
    const start = name === within.name ? this.definitions.indexOf(within) + 1 : 0
    const found = this.definitions.find((other, at) => at >= start && other.name === name)
    return found && this.valueOf(found)
  }

  #expand(text: string, within: Definition): string {
    const tokens = [...text.matchAll(TOKEN)]
    let result = ''
    let copied = 0
    for (const [at, {0: token, 1: bare, 2: braced, 3: ending, index}] of tokens.entries()) {
      const name = bare ?? braced
      const end = ending === ':-' ? closingBrace(tokens.slice(at + 1)) : index + token.length - 1
      if (index < copied || end === undefined || token === '{' || token === '}') continue
      let value = name === undefined ? '$' : this.#lookUp(name, within)
      if (ending === ':-') value ||= this.#expand(text.slice(index + token.length, end), within)
      if (value === undefined) this.incomplete.add(within)
      result += text.slice(copied, index) + (value ?? '')
      copied = end + 1
    }
    return result + text.slice(copied)
  }
}

/** The place of the brace that ends a default, among the tokens after its start. */
function closingBrace(tokens: readonly RegExpExecArray[]): number | undefined {
  let depth = 1
  for (const {0: token, index} of tokens) {
    if (token === '{' || token.endsWith(':-')) depth++
    if (token === '}' && --depth === 0) return index
  }
  return undefined
}
