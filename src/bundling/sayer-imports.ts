// What a file takes from `'sayer'`. esbuild would keep every export for `require('sayer')`, and every member of
// `types`, as that is a namespace which is re-exported. The types for files alone have 8 kB.

import {keyOf, nameOf, pathOf, textOf, visit, type Program} from '../loader/syntax.js'

/** The members of `types` that a module uses, if it imports that by name and only ever writes `types.member`. */
export function usedTypesIn(tree: Program): string[] | undefined {
  const locals = new Set<string>()
  for (const statement of tree.body) {
    if (!('source' in statement) || statement.source?.value !== 'sayer') continue
    if (statement.type !== 'ImportDeclaration') return undefined
    for (const specifier of statement.specifiers) {
      if (specifier.type !== 'ImportSpecifier') return undefined
      if (nameOf(specifier.imported) === 'types') locals.add(specifier.local.name)
    }
  }

  const members = new Set<string | undefined>()
  visit(tree, (node, above) => {
    const parent = above.at(-1)
    if (node.type === 'Identifier' && locals.has(node.name))
      members.add(parent?.type === 'MemberExpression' && parent.object === node ? keyOf(parent) : undefined)
    // The visit does not go into this list.
    if (node.type === 'ExportNamedDeclaration' && node.specifiers.some(({local}) => locals.has(nameOf(local)!)))
      members.add(undefined)
  })
  return members.has(undefined) ? undefined : ([...members] as string[]).sort()
}

/** The names that a file takes from `specifier`, if it only ever writes `const {a, b} = require(specifier)`. */
export function requiredNamesIn(tree: Program, specifier: string): string[] | undefined {
  const names: (string | undefined)[] = []
  visit(tree, (node, above) => {
    if (node.type !== 'CallExpression' || textOf(node.arguments[0]) !== specifier) return
    const parent = above.at(-1)
    const isTakenApart = parent?.type === 'VariableDeclarator' && pathOf(node.callee) === 'require'
    if (isTakenApart && parent.id.type === 'ObjectPattern') names.push(...parent.id.properties.map(keyOf))
    else names.push(undefined)
  })
  return names.length === 0 || names.includes(undefined) ? undefined : (names as string[])
}
