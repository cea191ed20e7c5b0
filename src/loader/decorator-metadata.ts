// `emitDecoratorMetadata` writes types into the code, which takes a type checker. esbuild has none.

import {dirname, join} from 'node:path'

import type {TsConfigResult} from 'get-tsconfig'
import type TypeScript from 'typescript'

import type {DependOn} from '../system/remember.js'
import {isInstalled} from './file-names.js'
import {requireBeside} from './native.js'
import {readSource} from './source-error.js'
import {declaredBy, type Program} from './syntax.js'
import {typeSourcesOf} from './type-sources.js'

/** The last program, since the entities of a project mostly import each other, and making one takes a second. */
let latest: {readonly key: string; readonly program: TypeScript.Program} | undefined
const parsedFiles = new Map<string, TypeScript.SourceFile>()

/** Whether esbuild's output had legacy decorators, for which it declares a helper. */
export function hasDecorators({body}: Program): boolean {
  return body.flatMap(declaredBy).some((name) => name.startsWith('__decorateClass'))
}

/** The project's own TypeScript, or a sentence that says why it has none that will do. */
function projectsTypeScript(file: string, dependOn: DependOn): typeof TypeScript | string {
  const require = requireBeside(file)
  try {
    dependOn(require.resolve('typescript/package.json'))
  } catch {
    // Once it is installed, the file must be compiled again. Yarn only changes its own list of packages.
    for (const folder of require.resolve.paths('typescript') ?? []) {
      dependOn(join(folder, 'typescript', 'package.json'))
      dependOn(join(folder, '..', '.pnp.cjs'))
    }
    return 'Install it in the project.'
  }
  const ts = require('typescript') as typeof TypeScript
  return 'createProgram' in ts ? ts : "The project's version has no compiler API: use version 5 or 6."
}

function optionsFor(
  ts: typeof TypeScript,
  {path, config}: TsConfigResult,
  isModule: boolean,
): TypeScript.CompilerOptions {
  const {options} = ts.convertCompilerOptionsFromJson(config.compilerOptions, dirname(path), path)
  const {ModuleKind, ModuleResolutionKind, ScriptTarget} = ts
  const isOld = (options.target ?? ScriptTarget.ESNext) < ScriptTarget.ES2022
  return {
    ...options,
    ...{noEmit: false, emitDeclarationOnly: false, noEmitOnError: false, declaration: false, composite: false},
    ...{incremental: false, outFile: undefined, importHelpers: false, noEmitHelpers: false},
    // With these, an import of a type would stay in the code.
    ...{isolatedModules: false, verbatimModuleSyntax: false},
    ...{sourceMap: false, inlineSourceMap: true, inlineSources: true, preserveConstEnums: true, esModuleInterop: true},
    target: ScriptTarget.ES2022,
    useDefineForClassFields: options.useDefineForClassFields ?? !isOld,
    module: isModule ? (ModuleKind.Preserve ?? ModuleKind.ESNext) : ModuleKind.CommonJS,
    moduleResolution: ModuleResolutionKind.Bundler,
    rewriteRelativeImportExtensions: false,
    // From version 5.5, this resolves only the types that the output needs.
    noCheck: true,
    pathsBasePath: Reflect.get(
      config.compilerOptions!,
      Object.getOwnPropertySymbols(config.compilerOptions)[0]!,
    ) as string,
    configFilePath: path,
  }
}

/** The project's declaration files, whose types may be used without an import. */
function declarationsOf(ts: typeof TypeScript, {path, config}: TsConfigResult): string[] {
  return ts
    .parseJsonConfigFileContent(config, ts.sys, dirname(path))
    .fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name))
}

/** Compiling to CommonJS would turn `import()` into `require()`. */
function keepImportCalls(ts: typeof TypeScript, name: string): TypeScript.TransformerFactory<TypeScript.SourceFile> {
  return (context) => {
    function visit(node: TypeScript.Node): TypeScript.Node {
      const visited = ts.visitEachChild(node, visit, context)
      if (!ts.isCallExpression(visited) || visited.expression.kind !== ts.SyntaxKind.ImportKeyword) return visited
      return ts.factory.updateCallExpression(visited, ts.factory.createIdentifier(name), undefined, visited.arguments)
    }
    return (file) => ts.visitEachChild(file, visit, context)
  }
}

function programFor(
  ts: typeof TypeScript,
  file: string,
  tsconfig: TsConfigResult,
  isModule: boolean,
): TypeScript.Program {
  const options = optionsFor(ts, tsconfig, isModule)
  const key = JSON.stringify(options)
  const isCurrent = ({fileName, text}: TypeScript.SourceFile): boolean =>
    isInstalled(fileName) || text === ts.sys.readFile(fileName)
  const earlier = latest?.key === key ? latest.program : undefined
  const known = earlier?.getSourceFile(file)
  // A program emits nothing for a file that it has reached through `node_modules`.
  if (earlier && known && !earlier.isSourceFileFromExternalLibrary(known) && earlier.getSourceFiles().every(isCurrent))
    return earlier

  const host = ts.createCompilerHost(options)
  // Comments are a third of the standard library's declarations. Versions before 5.3 always parse them.
  host.jsDocParsingMode = ts.JSDocParsingMode?.ParseForTypeErrors
  host.getSourceFile = (name, version) => {
    const text = readSource(name)
    const known = parsedFiles.get(key + name)
    const parsed = known?.text === text ? known : ts.createSourceFile(name, text, version)
    parsedFiles.set(key + name, parsed)
    return parsed
  }
  latest = {key, program: ts.createProgram([file, ...declarationsOf(ts, tsconfig)], options, host)}
  return latest.program
}

/**
 * JavaScript for `file` by the project's own TypeScript, with its source map inline, or what the project lacks for that.
 * It is an ES module, unless there is an `importName` for CommonJS to call in place of `import()`.
 */
export function emitWithMetadata(
  file: string,
  tsconfig: TsConfigResult,
  dependOn: DependOn,
  importName?: string,
): {code?: string; lack?: string} {
  const ts = projectsTypeScript(file, dependOn)
  if (typeof ts === 'string') {
    return {lack: `${tsconfig.path} sets 'emitDecoratorMetadata', which needs the package 'typescript'. ${ts}`}
  }
  const program = programFor(ts, file, tsconfig, importName === undefined)
  const source = program.getSourceFile(file)!
  for (const {fileName} of typeSourcesOf(ts, program, source)) dependOn(fileName)
  let code = ''
  const before = importName === undefined ? [] : [keepImportCalls(ts, importName)]
  program.emit(source, (_name, text) => (code = text), undefined, false, {before})
  return {code}
}
