import fs from 'node:fs'
import {join, posix} from 'node:path'

import {expect} from 'chai'
import esbuild from 'esbuild'
import ts from 'typescript'

import {ROOT} from '../support/folders.js'

/** A path of imports that leads from a file back to itself, if there is one. */
function findCycle(importsOf) {
  const cleared = new Set()
  function visit(file, trail) {
    if (trail.includes(file)) return [...trail.slice(trail.indexOf(file)), file]
    if (cleared.has(file)) return undefined
    for (const other of importsOf[file] ?? []) {
      const cycle = visit(other, [...trail, file])
      if (cycle) return cycle
    }
    cleared.add(file)
  }
  return Object.keys(importsOf).reduce((found, file) => found ?? visit(file, []), undefined)
}

describe('the source', () => {
  const options = {
    absWorkingDir: ROOT,
    entryPoints: ['src/**/*.ts'],
    outdir: 'none',
    bundle: true,
    platform: 'node',
    write: false,
  }
  const {inputs} = esbuild.buildSync({...options, packages: 'external', external: ['*.cjs'], metafile: true}).metafile
  const importsOf = Object.fromEntries(
    Object.entries(inputs).map(([file, {imports}]) => [file, imports.map(({path}) => path)]),
  )

  it('has no cycle of imports, lazy ones included, but for the way in from oclif', () => {
    const cycle = findCycle(importsOf)
    expect(cycle).to.include('src/app/under-oclif.ts')
    expect(findCycle({...importsOf, 'src/app/under-oclif.ts': []})).to.equal(undefined)
  })

  it('has no folders that import each other, counting types, but for the way in from oclif', () => {
    const used = {}
    for (const file of Object.keys(inputs).filter((name) => /^src\/.+\//.test(name))) {
      const {importedFiles} = ts.preProcessFile(fs.readFileSync(join(ROOT, file), 'utf8'))
      const paths = importedFiles.map(({fileName}) => fileName).filter((path) => /^\.\.?\//.test(path))
      const folders = paths
        .filter((path) => path !== '../app/under-oclif.js')
        .map((path) => posix.join(posix.dirname(file), path).split('/')[1])
      const own = file.split('/')[1]
      used[own] = [...new Set([...(used[own] ?? []), ...folders])].filter((folder) => folder !== own)
    }
    expect(used.tree).to.include('commands')
    expect(findCycle(used)).to.equal(undefined)
  })

  it('is built with only the copies of packages that the manual lists', () => {
    const notices = fs.readFileSync(join(ROOT, 'dist/THIRD-PARTY-LICENSES.txt'), 'utf8')
    const copied = [...notices.matchAll(/^-{80}\n\n(\S+)/gm)].map(([, name]) => name)
    const manual = fs.readFileSync(join(ROOT, 'docs/security.md'), 'utf8')
    expect(copied).not.to.be.empty
    expect(copied.filter((name) => !manual.includes(`\`${name}\``))).to.eql([])
  })
})
