import {group, Option, types} from 'sayer'

export default group({
  help: "Read and raise a package's version.",
  section: 'Releasing',
  params: {file: Option({type: types.path({exists: true, file: true}), default: 'package.json'})},
  run({file}, ctx) {
    ctx.obj = file
  },
})
