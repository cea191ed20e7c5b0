/** Where the value of a parameter came from. */
export type ParameterSource = 'commandline' | 'environment' | 'config' | 'prompt' | 'default'

/** All that resolving a value needs of a command's context. Callbacks are handed the same object. */
export interface ParamContext {
  params: Record<string, unknown>
  readonly sources: Map<string, ParameterSource>
  readonly words: readonly string[]
  readonly run: {readonly isFailing: boolean; addSecret(text: string): void; redact(text: string): string}
  onClose(callback: (error: unknown) => unknown): void
  state(type: new () => object): unknown
}
