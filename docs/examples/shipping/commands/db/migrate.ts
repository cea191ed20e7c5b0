import {Argument, Option, SayerBaseCommand, types} from 'sayer'

export default class Migrate extends SayerBaseCommand<typeof Migrate> {
  static override help = 'Apply migrations.'
  static override params = {
    target: Argument({type: types.choice(['staging', 'production'])}),
    steps: Option({type: types.int({min: 1}), default: 1}),
  }

  run() {
    const {target, steps} = this.params
    if (target === 'production' && steps > 1) this.error('Take one step at a time there.', {exit: 3})
    return {target, applied: steps}
  }
}
