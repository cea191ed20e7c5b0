// A typical run of an app, so that the code cache that ships holds the functions that most runs call.
const {Argument, Option, Sayer, types} = require('../dist/index.cjs')

const app = new Sayer({name: 'sample', version: '1'})
const params = {
  name: Option({short: 'n'}),
  size: Option({default: 1}),
  loud: Option({default: false}),
  rest: Argument({type: types.list()}),
}
app.group('some').command('thing', {params, run: () => 'warm'})
app
  .run(['some', 'thing', '--name', 'x', '--size=2', '--loud', 'y'])
  .then(require('../dist/launch.cjs').saveShippedCache)
