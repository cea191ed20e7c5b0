import {type} from 'arktype'
import {expect} from 'chai'
import {JsonParam} from 'sayer'
import * as v from 'valibot'
import {z} from 'zod'

import {folderWith, savedVariants} from '../support/folders.js'
import {usageErrorOf, valuesOf} from '../support/invoke.js'

describe('JsonParam', () => {
  const any = {data: JsonParam({positional: true})}

  for (const [library, schema] of Object.entries({
    zod: z.object({items: z.array(z.object({price: z.number()}))}),
    valibot: v.object({items: v.array(v.object({price: v.number()}))}),
    arktype: type({items: type({price: 'number'}).array()}),
  })) {
    it(`validates with ${library}, and names the path of a fault`, async () => {
      const params = {order: JsonParam({schema})}
      expect(await valuesOf(params, ['--order', '{"items": [{"price": 1}]}'])).to.eql({order: {items: [{price: 1}]}})
      const wrong = '{"items": [{"price": 1}, {"price": 2}, {"price": "3"}]}'
      expect(await usageErrorOf(params, ['--order', wrong])).to.include("Invalid value for '--order': items[2].price: ")
    })
  }

  it("gives the schema's output, for a default too", async () => {
    class User {
      constructor({name}) {
        this.name = name
      }
    }
    const schema = z.object({name: z.string()}).transform(async (data) => new User(data))
    const params = {user: JsonParam({schema, default: {name: 'anon'}})}
    expect((await valuesOf(params, ['--user={"name": "Ada"}'])).user)
      .to.be.instanceOf(User)
      .and.include({name: 'Ada'})
    expect((await valuesOf(params, [])).user)
      .to.be.instanceOf(User)
      .and.include({name: 'anon'})
  })

  for (const [name, bytes] of Object.entries(savedVariants('{\n  "city": "Zürich"\n}\n'))) {
    it(`reads a file and stdin saved as ${name}`, async () => {
      expect(await valuesOf(any, ['@in.json'], {cwd: folderWith({'in.json': bytes})})).to.eql({data: {city: 'Zürich'}})
      expect(await valuesOf(any, ['-'], {input: bytes})).to.eql({data: {city: 'Zürich'}})
    })
  }

  it('names the file and the place of a fault', async () => {
    const cwd = folderWith({'bad.json': '{\n  "a": 1\n  "b": 2\n}', 'old.json': Buffer.from('[\n"Zürich"]', 'latin1')})
    expect(await usageErrorOf(any, ['@bad.json'], {cwd})).to.include(
      "'bad.json': not valid JSON at line 3, column 3: comma expected.",
    )
    expect(await usageErrorOf(any, ['@old.json'], {cwd})).to.include("'old.json': line 2 is not UTF-8 or UTF-16 text.")
    expect(await usageErrorOf(any, ['@none.json'], {cwd})).to.include("'none.json': no such file or directory")
  })

  it('refuses a number that it would change, but not such digits in a string', async () => {
    expect(await usageErrorOf(any, ['{"id": 9007199254740993}'])).to.include('too large to be read exactly')
    expect(await valuesOf(any, ['["\\"9007199254740993", 1e21]'])).to.eql({data: ['"9007199254740993', 1e21]})
  })
})
