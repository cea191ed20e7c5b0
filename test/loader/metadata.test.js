import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'

import {filesUnder, ROOT} from '../support/folders.js'
import {COMMONJS, projectGiving} from '../support/layouts.js'

describe('decorator metadata', () => {
  const service = (name, imports, parameters) =>
    `import {mark} from './mark'\n${imports}\n@mark export class ${name} { constructor(${parameters}) {} }`
  const project = projectGiving(
    {
      ...COMMONJS,
      'tsconfig.json': {compilerOptions: {experimentalDecorators: true, emitDecoratorMetadata: true}},
      'src/mark.ts': `Object.assign(Reflect, {metadata: (_: string, types: any[]) => (it: any) => void (it.types = types)})
        export function mark(_: unknown) {}`,
      'src/leaf.ts': service('Leaf', '', ''),
      'src/middle.ts': service('Middle', "import {Leaf} from './leaf'", 'leaf: Leaf'),
      'src/top.ts': service(
        'Top',
        "import {Middle} from './middle'\nimport {Id} from './barrel'",
        'middle: Middle, id: Id',
      ),
      'src/barrel.ts': "export * from './id'",
      'src/id.ts': "import {Row} from './row'\nexport type Id = Row['id']",
      'src/row.ts': 'export class Row { id!: string }',
    },
    "import {Top} from '../src/top'",
    '(Top as any).types.map((type) => type.name)',
  )
  fs.mkdirSync(project.path('node_modules'))
  fs.symlinkSync(join(ROOT, 'node_modules/typescript'), project.path('node_modules/typescript'))
  const types = () => JSON.parse(project.output('go')).value

  it('follows an edit behind a barrel and a type alias', () => {
    expect(types()).to.eql(['Middle', 'String'])
    project.write({'src/row.ts': 'export class Row { id!: number }'})
    expect(types()).to.eql(['Middle', 'Number'])
  })

  it('of a file does not depend on what an imported class imports', () => {
    types()
    const entries = filesUnder(project.env.SAYER_CACHE_DIR).map((file) => fs.readFileSync(file, 'utf8'))
    const entryOf = (name) => entries.find((text) => text.split('\n', 1)[0].includes(project.path(`src/${name}.ts`)))
    expect(entryOf('middle')).to.include(project.path('src/leaf.ts'))
    expect(entryOf('top')).not.to.include(project.path('src/leaf.ts'))
  })
})
