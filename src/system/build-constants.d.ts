// esbuild fills these in, and drops the code that they rule out.

/** The version of this package. */
declare const SAYER_VERSION: string

/** A digest of the sources of this build. */
declare const SAYER_BUILD: string

/** Whether this code is part of a file that `sayer bundle` has written. */
declare const SAYER_IS_BUNDLE: boolean
