// cosmiconfig ships this class without its type.
declare module 'cosmiconfig/dist/Explorer.js' {
  import type {CosmiconfigResult, Options} from 'cosmiconfig'

  export class Explorer {
    constructor(options: Omit<Options, 'stopDir'> & {moduleName: string; metaConfigFilePath: null})
    load(file: string): Promise<CosmiconfigResult>
  }
}
