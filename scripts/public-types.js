// Lists the public types of a build, one declaration or member on a line.
//
//   node scripts/public-types.js > test/types/released.txt     pins those of dist/ as released
//   node scripts/public-types.js FOLDER                        lists those of another copy of the package

import {dirname, join} from 'node:path'

import ts from 'typescript'

const ENTRY_POINTS = {sayer: 'index.d.ts', 'sayer/host': 'host/index.d.ts', 'sayer/testing': 'testing/index.d.ts'}

const printer = ts.createPrinter({removeComments: true})

/** A declaration on one line, without what depends on the file that it stands in. */
function textOf(node) {
  const printed = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
  return printed
    .replace(/^(?:export |declare )+|import\("\.[^"]*"\)\./g, '')
    .replace(/\s+/g, ' ')
    .replace(/;$/, '')
}

const isPrivate = (member) => member.name !== undefined && ts.isPrivateIdentifier(member.name)

function linesOf(declaration) {
  if (!ts.isClassDeclaration(declaration) && !ts.isInterfaceDeclaration(declaration)) return [textOf(declaration)]
  const text = textOf(declaration)
  const members = declaration.members.filter((member) => !isPrivate(member)).map(textOf)
  const body =
    declaration.members.length > 0 ? text.indexOf(`{ ${textOf(declaration.members[0])}`) : text.lastIndexOf('{')
  return [text.slice(0, body).trim(), ...members.map((member) => `${declaration.name.text}: ${member}`)]
}

/** What the package in `root` exports, and each of its own types that those refer to. */
export function publicTypesOf(root) {
  const folder = join(root, 'dist/types')
  const files = Object.values(ENTRY_POINTS).map((name) => join(folder, name))
  const program = ts.createProgram(files, {module: ts.ModuleKind.NodeNext, noLib: true, types: []})
  const checker = program.getTypeChecker()
  const lines = new Set()
  const seen = new Set()

  function addExports(name, module) {
    for (const symbol of checker.getExportsOfModule(module)) {
      lines.add(`${name} exports ${symbol.name}`)
      add(symbol)
    }
  }
  function add(found) {
    const symbol = found.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found
    if (seen.has(symbol)) return
    seen.add(symbol)
    for (const declaration of symbol.declarations ?? []) {
      if (!join(declaration.getSourceFile().fileName).startsWith(folder)) continue
      if (ts.isSourceFile(declaration)) addExports(found.name, symbol)
      else if (ts.isSourceFile(declaration.parent) || ts.isVariableDeclaration(declaration)) {
        for (const line of linesOf(declaration)) lines.add(line)
        addReferences(declaration)
      }
    }
  }
  function addReferences(node) {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node)
    if (symbol) add(symbol)
    ts.forEachChild(node, addReferences)
  }

  for (const [name, file] of Object.entries(ENTRY_POINTS))
    addExports(name, checker.getSymbolAtLocation(program.getSourceFile(join(folder, file))))
  return [...lines].sort()
}

if (process.argv[1] === import.meta.filename)
  console.log(publicTypesOf(process.argv[2] ?? dirname(import.meta.dirname)).join('\n'))
