import {dirname, sep} from 'node:path'

/** The version of this package. */
export const VERSION = SAYER_VERSION

/** Distinguishes this build from every other, whatever their versions. What one build has cached, another ignores. */
export const BUILD = SAYER_BUILD

/** The folder of this package, whose code runs from a bundle in `dist/`. Bundled into an app, it has none. */
export const PACKAGE_ROOT = typeof __dirname === 'string' ? dirname(__dirname) : '/'

/** The script of the helper process that describes command files. */
export const INSPECTOR = [PACKAGE_ROOT, 'bin', 'inspector.cjs'].join(sep)
