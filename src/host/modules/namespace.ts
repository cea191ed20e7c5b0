/** The exports of a module. */
export type Exports = Record<string, unknown>

/** The exports in `own`, and behind them the members of `whole`. Nothing is copied, so no getter runs early. */
function view(own: Exports, whole: unknown, keys: () => string[]): Exports {
  const read = (key: string): unknown => {
    if (key === '__esModule') return true
    // With a `then`, the namespace would be taken for a promise.
    return Object.hasOwn(own, key) || key === 'then' ? own[key] : (whole as Exports | undefined)?.[key]
  }
  return new Proxy<Exports>(
    {},
    {
      get: (_, key: string) => read(key),
      has: (_, key: string) => keys().includes(key),
      ownKeys: keys,
      getOwnPropertyDescriptor: (_, key: string) =>
        keys().includes(key) ? {enumerable: true, configurable: true, get: () => read(key)} : undefined,
    },
  )
}

/** The exports of an ES module of ours, as yet without any. */
export function newNamespace(): Exports {
  return Object.defineProperties({}, {__esModule: {value: true}, [Symbol.toStringTag]: {value: 'Module'}})
}

/** What an import sees of `module.exports`. Unless it was compiled from an ES module, the whole is the default. */
export function namespaceOf(exports: unknown): Exports {
  const marked = (exports as Exports | undefined)?.__esModule ? (exports as Exports) : undefined
  if (marked && ('default' in marked || Symbol.toStringTag in marked)) return marked
  const members = (): string[] => (Object(exports) === exports ? Object.keys(exports as object) : [])
  return view({default: exports}, exports, () => [...new Set([...members(), 'default'])])
}

/** A namespace from Node, with the exports of a CommonJS package that Node did not detect. */
export function completeNamespace(namespace: Exports): Exports {
  const inner = namespace.default as Exports | undefined
  return inner?.__esModule && 'default' in inner ? inner : view(namespace, inner, () => Object.keys(namespace))
}

/** Define the exports of an ES module. */
export function defineExports(exports: object, getters: Readonly<Record<string, () => unknown>>): void {
  for (const name of Object.keys(getters)) Object.defineProperty(exports, name, {enumerable: true, get: getters[name]})
}
