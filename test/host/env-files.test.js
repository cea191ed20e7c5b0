import {expect} from 'chai'

import {commandFile, Project} from '../support/project.js'

const SHOW = commandFile(
  'params: {names: Argument({type: types.list()})}, run: ({names}) => names.map((name) => process.env[name])',
)

function withEnv(files, expandEnv) {
  return new Project(
    {'plugins/show.ts': SHOW, ...files},
    {config: `envFiles: [.env, .env.local]\nexpandEnv: ${expandEnv}`},
  )
}

describe('expandEnv', () => {
  const cases = {
    '$HOST:${HOST}x': 'local:localx',
    '"${NONE:-a ${HOST}} ${EMPTY:-{b}} ${HOST:-c}"': 'a local {b} local',
    '$REAL $NONE.': '$HOST .',
    "'$HOST'": '$HOST',
    '\\$HOST $ 5$ $1 ${HOST': '$HOST $ 5$ $1 ${HOST',
    '$(touch ran) x`touch ran`': '$(touch ran) x`touch ran`',
    $LIST: 'a,b',
    $constructor: '',
  }
  const lines = Object.keys(cases).map((written, at) => `V${at}=${written}`)
  const files = {
    '.env': [...lines, 'HOST=base', 'EMPTY=', 'LIST=a', 'REAL=file'].join('\r\n'),
    '.env.local': 'HOST=local\nLIST=$LIST,b',
  }
  const line = ['show', ...lines.map((_, at) => `V${at}`)]

  it('expands names to the values that they end up with, and never a command', () => {
    expect(JSON.parse(withEnv(files, true).output(line, {env: {REAL: '$HOST'}}))).to.eql(Object.values(cases))
  })

  it('is off by default', () => {
    expect(JSON.parse(withEnv(files, null).output(line))[0]).to.equal('$HOST:${HOST}x')
  })

  it('warns of a loop', () => {
    const {stdout, stderr} = withEnv({'.env': 'A=a$B\nB=b$A'}, true).run('show A')
    expect(JSON.parse(stdout)).to.eql(['ab'])
    expect(stderr).to.match(/\.env:1: A refers to itself in a loop/)
  })
})

describe('doctor', () => {
  const lines = [
    'PATH=hunter2',
    'NODE_EXTRA_CA_CERTS=hunter2',
    'CUT=hunter2#hunter2',
    'REF=${hunter2}',
    'COLOUR=#hunter2',
  ]
  const harmless = ['SAME=1', 'NOTE=a # b', 'EMPTY= # b', 'QUOTED="a#b"', "KEPT='${A}'"]
  const notes = (expandEnv) =>
    withEnv({'.env': [...lines, ...harmless].join('\n')}, expandEnv).output('doctor', {env: {SAME: '1'}})

  it('notes what surprises in an env file, and shows no value', () => {
    expect(notes(false).match(/\.env:\d+: \w+ \w+ \w+/g)).to.eql([
      '.env:1: PATH has no',
      '.env:2: NODE_EXTRA_CA_CERTS reaches only',
      '.env:3: CUT is cut',
      '.env:4: REF refers to',
      '.env:5: COLOUR is cut',
    ])
    expect(notes(false)).to.include("'expandEnv: true'").and.not.include('hunter2')
    expect(notes(true)).to.include('REF refers to an environment variable that is not set').and.not.include('hunter2')
  })
})
