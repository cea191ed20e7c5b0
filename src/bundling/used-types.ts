// esbuild keeps every member of a namespace that is re-exported, as `types` is. Those for files alone have 8 kB.

import {parse, type AnyNode, type Identifier} from 'acorn'
import {ancestor} from 'acorn-walk'

/** The members of `types` that a module uses, if it imports that by name and only ever writes `types.member`. */
export function usedTypesIn(code: string): string[] | undefined {
  let program
  try {
    program = parse(code, {ecmaVersion: 'latest', sourceType: 'module'})
  } catch {
    // esbuild accepts more than a strict module may hold.
    return undefined
  }
  const locals = new Set<string>()
  for (const statement of program.body) {
    if (!('source' in statement) || statement.source?.value !== 'sayer') continue
    if (statement.type !== 'ImportDeclaration') return undefined
    for (const specifier of statement.specifiers) {
      if (specifier.type !== 'ImportSpecifier' || specifier.imported.type !== 'Identifier') return undefined
      if (specifier.imported.name === 'types') locals.add(specifier.local.name)
    }
  }

  const members = new Set<string>()
  let isUsedWhole = false
  ancestor(program, {
    Identifier({name}, _state, ancestors) {
      if (!locals.has(name)) return
      const parent = ancestors.at(-2) as AnyNode
      const isMember = parent.type === 'MemberExpression' && !parent.computed && parent.property.type === 'Identifier'
      if (isMember) members.add((parent.property as Identifier).name)
      else isUsedWhole = true
    },
    // The walk does not go into this list.
    ExportNamedDeclaration({specifiers}) {
      isUsedWhole ||= specifiers.some(({local}) => local.type === 'Identifier' && locals.has(local.name))
    },
  })
  return isUsedWhole ? undefined : [...members].sort()
}
