import {expect} from 'chai'
import {Sayer} from 'sayer'
import {SayerTestClient} from 'sayer/testing'

/** Run a command line of an app, or of a new app with these settings. */
export function invoke(app, argv = [], options = {}) {
  return new SayerTestClient(app instanceof Sayer ? app : new Sayer({name: 'app', ...app})).invoke(argv, options)
}

/** The values that `params` resolve to. */
export async function valuesOf(params, argv, options) {
  let values
  const {stderr, exitCode} = await invoke({params, run: (given) => void (values = given)}, argv, options)
  expect(exitCode, stderr).to.equal(0)
  return values
}

/** The message of the usage error that `params` give. */
export async function usageErrorOf(params, argv, options) {
  const {stderr, exitCode} = await invoke({params, run() {}}, argv, options)
  expect(exitCode, stderr).to.equal(2)
  return stderr.slice(stderr.lastIndexOf('Error: ') + 'Error: '.length).trimEnd()
}
