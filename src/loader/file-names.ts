import {sep} from 'node:path'

/** The extensions of the files that can be loaded. Of command files that share a name, the first in this order wins. */
export const EXTENSIONS = ['.ts', '.mts', '.cts', '.js', '.mjs', '.cjs', '.tsx', '.jsx']

/** Matches any of those file extensions. */
export const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/

/** Whether `file` is TypeScript or JSX, which Node cannot run as it is. */
export function needsCompiling(file: string): boolean {
  return /\.(?:[cm]?ts|[jt]sx)$/.test(file)
}

/** Whether `file` is a `.tsx` or `.jsx` file. */
export function isJsx(file: string): boolean {
  return /\.[jt]sx$/.test(file)
}

/** Whether `file` belongs to an installed package. */
export function isInstalled(file: string): boolean {
  return file.includes(`${sep}node_modules${sep}`)
}

/** The folder of the installed package that `file` belongs to. */
export function packageFolderOf(file: string): string | undefined {
  return /^.*[/\\]node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\]+(?=[/\\])/.exec(file)?.[0]
}

/** So many of a package's files are watched for changes. Beyond them, its `package.json` must show a change. */
export const FILES_OF_A_SMALL_PACKAGE = 30

/** Whether a specifier is a path or a file's URL, and not the name of a package. */
export function isPath(specifier: string): boolean {
  return /^(?:\.\.?(?:[/\\]|$)|[/\\]|[a-z]:[/\\]|file:)/i.test(specifier)
}

/** `wanted`, or another name of its length, that occurs nowhere in `code`. */
export function unusedName(wanted: string, code: string): string {
  let name = wanted
  for (let count = 0; code.includes(name); count++) name = `_$${count.toString(36)}`.padEnd(wanted.length, '$')
  return name
}

/** The start of the name of a module that has no file, through which we ask Node what it would do by itself. */
export const PROBE = 'sayer-probe-'

/** Whether a URL is that of such a module. */
export function isProbe(url: string | undefined): boolean {
  return url?.includes(`/${PROBE}`) ?? false
}

/** The entry point in `dist/` that `'sayer'` or one of its subpaths stands for. */
export function entryPointOf(specifier: string): string | undefined {
  if (specifier === 'sayer') return 'index'
  return /^sayer\/(host|testing)$/.exec(specifier)?.[1]
}
