import type {FileOwner} from '../files/open-files.js'

/** Where the value of a parameter came from. */
export type ParameterSource = 'commandline' | 'environment' | 'config' | 'prompt' | 'default'

/** All that resolving a value needs of a command's context. Callbacks are handed the same object. */
export interface ParamContext {
  params: Record<string, unknown>
  readonly sources: Map<string, ParameterSource>
  /** How messages name each parameter, and the place that its value came from. */
  readonly labels: Map<string, string>
  readonly commandPath: string
  readonly words: readonly string[]
  readonly run: {addSecret(text: string): void; redact(text: string): string}
  readonly invocation: FileOwner
  /** The command on the command line for which it opens files. */
  readonly placed: object
  state(type: new () => object): unknown
}
