import {readFileSync} from 'node:fs'

import {SayerError, type Context} from 'sayer'

/** The package.json that the group's --file names, and the version in it. */
export function readPackage(ctx: Context): {file: string; text: string; version: string} {
  const file = ctx.obj as string
  const text = readFileSync(file, 'utf8')
  const {version} = JSON.parse(text.trim()) as {version?: string}
  if (!version || !/^\d+\.\d+\.\d+$/.test(version)) throw new SayerError(`${file} has no version such as 1.2.3.`)
  return {file, text, version}
}
