// A chain whose commands each return a step. The records flow through the steps one at a time.
//
//   node cli.js --input server.log grep error upper number take 3

import {createInterface} from 'node:readline'

import {Argument, echo, Option, Sayer, types} from 'sayer'

const app = new Sayer({
  name: 'lines',
  help: 'Send lines of text through a row of steps.',
  chain: true,
  params: {input: Option({type: types.file(), default: '-', short: 'i', help: 'The file to read.'})},
  async resultCallback(steps, {input}) {
    const lines = createInterface({input, crlfDelay: Infinity})
    for await (const line of steps.reduce((records, step) => step(records), lines)) echo(line)
    input.destroy()
  },
})

/** A step that gives what `change` makes of each line, and drops the line if that is undefined. */
const each = (change) =>
  async function* (lines) {
    let number = 0
    for await (const line of lines) {
      const changed = change(line, ++number)
      if (changed !== undefined) yield changed
    }
  }

app.command('grep', {
  help: 'Keep the lines that hold some text.',
  params: {text: Argument(), invert: Option({default: false, short: 'v', help: 'Keep the others.'})},
  run: ({text, invert}) => each((line) => (line.includes(text) !== invert ? line : undefined)),
})

app.command('upper', {help: 'Turn to capitals.', run: () => each((line) => line.toUpperCase())})

app.command('number', {help: 'Number the lines.', run: () => each((line, number) => `${number} ${line}`)})

app.command('take', {
  help: 'Stop after some lines.',
  params: {count: Argument({type: types.int({min: 1})})},
  run: ({count}) =>
    async function* (lines) {
      for await (const line of lines) {
        yield line
        if (--count === 0) return
      }
    },
})

await app.run()
