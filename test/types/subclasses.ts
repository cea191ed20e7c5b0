// Subclasses may use, for purposes of their own, the names that the first release left free.

import {
  BadParameter,
  progress,
  Sayer,
  SayerBaseCommand,
  SayerError,
  SayerGroup,
  UsageError,
  type CommandSettings,
  type GroupSettings,
  type Params,
  type ProgressOptions,
} from 'sayer'

import {same} from './same.js'

export class Photo extends SayerBaseCommand {
  static effect = 'sepia'
  static render = 'html'
  static json = {indent: 2}
  static mcp = 'server'
  static helpFlags = 'none'
  run() {}
}

export class Acme extends Sayer {
  app = 'web'
}

export class Missing extends SayerError {
  get code() {
    return 'E_MISSING'
  }
}
export class Http extends UsageError {
  code = 404
}
export class Optional extends SayerError {
  constructor(public code?: string) {
    super('No.')
  }
}
export class Wrong extends BadParameter {
  get param() {
    return 'size'
  }
}
export const errors: SayerError[] = [new Missing(''), new Http(''), new Optional(), new Wrong('')]

declare const options: ProgressOptions
for (const item of progress(['a'], options)) same<string>()(item)
progress([1], {format: ({item}) => (same<number | undefined>()(item), '')})

// A group may override the methods that also take a name among the settings.
export class Logging extends SayerGroup {
  override command<Own extends Params = Record<never, never>, Result = unknown>(
    name: string,
    settings: CommandSettings<Own, Result>,
  ) {
    return super.command(name.toLowerCase(), settings)
  }
  override group<Own extends Params = Record<never, never>>(name: string, settings?: GroupSettings<Own>) {
    return super.group(name.toLowerCase(), settings)
  }
}
