import {expect} from 'chai'

import {commandFile, Project} from './project.js'

export const MODULE = {'package.json': {type: 'module'}}
export const COMMONJS = {'package.json': {}}

/** On Node 20, hooks that are already registered keep the loader from its shortcut. */
const THROUGH_HOOKS = `--import=data:text/javascript,import{register}from'node:module';register('data:text/javascript,')`

/** A project whose command `go` gives the value of `expression`, after the statements in `before`. */
export function projectGiving(files, before, expression) {
  return new Project({...files, 'plugins/go.ts': commandFile(`run: async () => ({value: ${expression}})`, before)})
}

/** Add a test for each case: its value must be the same cold, warm, and without the shortcut. */
export function checkLayouts(cases) {
  for (const [title, [files, before, expression, expected, options = '']] of Object.entries(cases)) {
    it(title, () => {
      const project = projectGiving(files, before, expression)
      const ways = {cold: options, warm: options, hooks: `${options} ${THROUGH_HOOKS} --no-deprecation`}
      for (const [way, NODE_OPTIONS] of Object.entries(ways))
        expect(JSON.parse(project.output('go', {env: {NODE_OPTIONS}})).value, way).to.eql(expected)
    })
  }
}
