import type {ConfigScope} from 'sayer/host'

/** The flags that choose a config file. */
export const SCOPES: Readonly<Record<string, ConfigScope>> = {'--project': 'project', '--user': 'user'}
