// Starts the loader in a process or thread that a command has started. The query names the cache folder.
import {createRequire} from 'node:module'

createRequire(import.meta.url)('../dist/preload.cjs').preload(
  decodeURIComponent(new URL(import.meta.url).search.slice(1)),
)
