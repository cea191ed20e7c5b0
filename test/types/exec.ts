import {Argument, command, exec, type CallOptions, type ExecOptions} from 'sayer'

import {same} from './same.js'

export default command({
  params: {
    rest: Argument({passThrough: true}),
    count: Argument({passThrough: true, callback: (value) => value.length}),
  },
  async run({rest, count}, ctx) {
    same<string[]>()(rest)
    same<number>()(count)

    const options: ExecOptions = {capture: count > 0, label: 'a', onLine: (line, stream) => [line.length, stream]}
    const {stdout: text} = await exec('git', rest, options)
    const {stdout: bytes, stderr} = await exec('git', rest, {capture: 'bytes', timeout: 1, signal: ctx.signal})
    same<{text: string; bytes: Uint8Array; stderr: string}>()({text, bytes, stderr})

    await ctx.call('build', {once: true, globals: true} satisfies CallOptions)
    // @ts-expect-error It has no such option.
    await ctx.call('build', {twice: true})
  },
})

// @ts-expect-error Its values are always text.
Argument({passThrough: true, default: 1})
