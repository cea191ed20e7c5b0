// One command for each part of the terminal toolkit. Start with: node cli.js

import {setTimeout as sleep} from 'node:timers/promises'

import * as sayer from 'sayer'

const {Argument, Option, Sayer, types} = sayer
const app = new Sayer({name: 'tour', help: 'A tour of the terminal toolkit.'})
const delay = Option({default: 30, help: 'How many milliseconds a step takes.'})

app.command('colours', {
  help: 'Print styled text and messages.',
  run() {
    sayer.echo(
      `Plain, ${sayer.style('bold red', {fg: 'red', bold: true})} and ${sayer.style('orange', {fg: '#ff8800'})}.`,
    )
    sayer.secho('Underlined.', {underline: true})
    sayer.success('It worked.')
    sayer.info('For your information.')
    sayer.warning('Take care.')
    sayer.error('It failed, but the command goes on.')
  },
})

app.command('table', {
  help: 'Print a table that fits the terminal.',
  params: {overflow: Option({type: types.choice(['wrap', 'truncate']), default: 'wrap'})},
  run: ({overflow}) =>
    sayer.table(
      [
        {city: '東京', millions: 37.1, known_for: 'Trains that leave on time 🚄'},
        {
          city: 'São Paulo',
          millions: 22.8,
          known_for: 'Helicopters, and more pizzerias than one could try in a lifetime',
        },
        {city: 'Oslo', millions: 1.1, known_for: ['Ferries', 'forests']},
      ],
      {overflow},
    ),
})

app.command('progress', {
  help: 'Show a progress bar, then a spinner.',
  params: {delay},
  async run({delay}) {
    for (const wait of sayer.progress(Array(100).fill(delay), {label: 'Counting sheep'})) await sleep(wait)
    return sayer.spinner('Dreaming', () => sleep(delay * 30, 'Awake again.'))
  },
})

app.command('ask', {
  help: 'Ask some questions.',
  async run() {
    const name = await sayer.prompt('Your name')
    const cups = await sayer.prompt('How many cups', {type: types.int({min: 1}), default: 1})
    const drink = await sayer.select('Of what', ['tea', 'coffee', 'cocoa'], {default: 'tea'})
    const code = await sayer.prompt('Door code', {hideInput: true})
    await sayer.confirm('Place the order?', {default: true, abort: true})
    return `${cups} × ${drink} for ${name}, behind a code of ${code.length} characters.`
  },
})

app.command('pick', {
  help: 'Pick several choices.',
  run: () => sayer.multiselect('With what', ['milk', 'sugar', 'lemon'], {default: ['milk']}),
})

app.command('keys', {
  help: 'Read single keys.',
  async run() {
    await sayer.pause()
    sayer.clear()
    sayer.echo('Press one more key.')
    return `That was ${JSON.stringify(await sayer.getChar())}.`
  },
})

app.command('page', {
  help: 'Page through a million lines.',
  params: {lines: Option({default: 1_000_000})},
  run({lines}) {
    function* text() {
      for (let line = 1; line <= lines; line++) yield `Line ${line}\n`
    }
    return sayer.pager(text())
  },
})

app.command('edit', {
  help: 'Write a note in your editor.',
  run: async () => (await sayer.edit('# My note\n', {extension: '.md'})) ?? 'It was not saved.',
})

app.command('open', {
  help: 'Open a URL or a file.',
  params: {target: Argument(), locate: Option({default: false, help: 'Show the file in its folder.'})},
  run: ({target, locate}) => sayer.launch(target, {locate}),
})

app.command('where', {
  help: 'Say where this app would keep its settings.',
  run: () => sayer.formatFilename(sayer.getAppDir('tour')),
})

await app.run()
