// Which of a project's files can change the decorator metadata of one. Editing any other leaves it compiled.

import type TypeScript from 'typescript'

import {isInstalled} from './file-names.js'

type SourceFile = TypeScript.SourceFile

/** The files that `source` names in its imports, its re-exports and its `import('x')` types. */
function importedBy(ts: typeof TypeScript, checker: TypeScript.TypeChecker, source: SourceFile): SourceFile[] {
  const found: SourceFile[] = []
  function visit(node: TypeScript.Node): void {
    const {parent} = node
    const isSpecifier =
      ts.isStringLiteralLike(node) &&
      (ts.isImportDeclaration(parent) ||
        ts.isExportDeclaration(parent) ||
        ts.isExternalModuleReference(parent) ||
        ts.isImportTypeNode(parent.parent))
    const declarations = isSpecifier ? checker.getSymbolAtLocation(node)?.declarations : undefined
    for (const declaration of declarations ?? []) found.push(declaration.getSourceFile())
    ts.forEachChild(node, visit)
  }
  visit(source)
  return found
}

/** Whether what a file exports is the same kind of thing whatever its imports are: classes, functions and variables. */
function standsAlone(ts: typeof TypeScript, {statements}: SourceFile): boolean {
  const isPlain = (statement: TypeScript.Statement): boolean =>
    ts.isImportDeclaration(statement) ||
    ts.isClassDeclaration(statement) ||
    ts.isFunctionDeclaration(statement) ||
    ts.isExpressionStatement(statement) ||
    ts.isVariableStatement(statement) ||
    (ts.isInterfaceDeclaration(statement) && !statement.heritageClauses)
  return statements.every(isPlain)
}

/** The project's files on which the metadata of `source` depends. */
export function typeSourcesOf(ts: typeof TypeScript, program: TypeScript.Program, source: SourceFile): SourceFile[] {
  const checker = program.getTypeChecker()
  const isOwn = ({fileName}: SourceFile): boolean => !isInstalled(fileName) && !fileName.endsWith('.json')
  // These may declare types that need no import.
  const isGlobal = (file: SourceFile): boolean =>
    !ts.isExternalModule(file) || file.statements.some(ts.isModuleDeclaration)
  const globals = program.getSourceFiles().filter((file) => isOwn(file) && isGlobal(file))

  const ownImports = (file: SourceFile): SourceFile[] => importedBy(ts, checker, file).filter(isOwn)
  const isBarrel = ({statements}: SourceFile): boolean => statements.every(ts.isExportDeclaration)

  const direct = new Set([source, ...ownImports(source)])
  for (const file of direct) if (isBarrel(file)) for (const other of ownImports(file)) direct.add(other)
  // A type alias may be computed from anything, so all that lies behind one counts.
  const inFull = new Set([...globals, ...[...direct].filter((file) => !isBarrel(file) && !standsAlone(ts, file))])
  for (const file of inFull) for (const other of ownImports(file)) inFull.add(other)
  return [...new Set([...direct, ...inFull])]
}
