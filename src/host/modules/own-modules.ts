import type {Exports} from './namespace.js'

let ownModules: Readonly<Record<string, Exports>> = {}

/** Say what `'sayer'` and its subpaths export. They lie in the layers above, which hand them down here. */
export function provideOwnModules(modules: Record<string, object>): void {
  ownModules = modules as Record<string, Exports>
}

/** The running copy's module for `'sayer'` or one of its subpaths. */
export function ownModule(specifier: string): Exports | undefined {
  return Object.hasOwn(ownModules, specifier) ? ownModules[specifier] : undefined
}

/** Have any other copy of this package that Node loads from now on give this copy's exports. */
export function announceOwnModules(): void {
  ;(globalThis as Record<symbol, unknown>)[Symbol.for('sayer.running')] ??= ownModules
}
