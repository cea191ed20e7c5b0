// Makes the imports of a bundle lazy, so that the source can import plainly and still pay only for what a run uses.
//
// esbuild and tsc both turn an import into a variable that is only ever read as `variable.member`. That variable
// becomes a proxy, and the first read of a member loads the module.

const LOAD = String.raw`require(?:_\w+\(\)|\("[^"]+"\))`
const IMPORT = new RegExp(String.raw`^( *var (\w+) = )((?:__\w+\()?${LOAD}(?:, 1)?\)?);$`, 'gm')
const COMPILER_MADE = /^(?:import_\w+|real\d*|\w+_\d+|Errors\d*|Parser\d*)$/

// Node has these in memory before any script starts.
const ALREADY_LOADED = /^require\("(?:node:)?(?:fs|path|url|util)"\)$/

const HELPER = `function __defer(load) {
  let exports;
  return new Proxy({}, {get: (_, key) => (exports ??= load())[key]});
}
`

/** With `builtinsOnly`, only Node's own modules are deferred, for code whose order of loading is not ours to change. */
export function deferRequires(code, {builtinsOnly = false} = {}) {
  const deferred = code.replace(IMPORT, (line, declaration, name, load) => {
    const stays = !COMPILER_MADE.test(name) || ALREADY_LOADED.test(load) || (builtinsOnly && load.includes('require_'))
    if (stays) return line
    // Wrapping one of Node's modules would read all its properties, some of which load further modules.
    const builtin = /^__toESM\((require\("node:[^"]+"\))/.exec(load)?.[1]
    // The `1` asks for Node's view of CommonJS, but a vendor file may be an ES module that we have converted.
    const value = builtin ? `({default: ${builtin}})` : load.replace(/, 1\)$/, ')')
    return `${declaration}__defer(() => ${value});`
  })
  return `${deferred}\n${HELPER}`
}
