// esbuild loads a module that awaits at its top level, and each that imports one, through an async function.

import {leadingTo, type Import, type Inputs} from './esbuild.js'

const isStatement = ({kind}: Import): boolean => kind === 'import-statement'

/** A warning for each way in which these `awaiting` files would fail in a bundle. */
export function awaitDoubts(awaiting: readonly string[], inputs: Inputs): string[] {
  const async = leadingTo(awaiting, inputs, isStatement)
  const why = 'a top-level await or an --external ES module'
  const doubts: string[] = []
  for (const [importer, {imports, isHeld}] of inputs) {
    const required = imports.find(({kind, file}) => kind === 'require-call' && async.has(file))
    if (isHeld && required)
      doubts.push(`${importer} requires ${required.file}, which waits for ${why}. Import it instead.`)
  }
  const isInCycle = (file: string): boolean => {
    const importers = leadingTo([file], inputs, isStatement)
    return inputs.get(file)?.imports.some((one) => isStatement(one) && importers.has(one.file)) ?? false
  }
  // A file that nothing imports by a statement, as a command's, is in no cycle.
  const imported = new Set(
    [...inputs.values()].flatMap(({imports}) => imports.filter(isStatement).map(({file}) => file)),
  )
  const cyclic = [...async].sort().find((file) => imported.has(file) && isInCycle(file))
  if (cyclic)
    doubts.push(`${cyclic} is in a cycle of imports, and waits for ${why}. In a bundle, it may never finish loading.`)
  return doubts
}
