// Joins files into one, byte for byte. DEST is replaced only if all of it could be written.
//
//   node cli.js part1.bin part2.bin whole.bin
//   node cli.js header.txt - -

import {pipeline} from 'node:stream/promises'

import {Argument, Sayer, types} from 'sayer'

await new Sayer({
  name: 'copier',
  help: "Copy each SRC, in order, to DEST. '-' is stdin or stdout.",
  params: {
    src: Argument({type: types.list(types.file()), required: true}),
    dest: Argument({type: types.file({mode: 'w'})}),
  },
  async run({src, dest}) {
    await pipeline(async function* () {
      for (const input of src) yield* input
    }, dest)
  },
}).run()
