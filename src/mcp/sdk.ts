// What we use of the official SDK, and the libraries of `--search`. They are copied into `dist/`: see docs/security.md.

export {
  CLIENT_CAPABILITIES_META_KEY,
  inputRequired,
  inputResponse,
  ProtocolError,
  ProtocolErrorCode,
  Server,
} from '@modelcontextprotocol/server'
export {serveStdio} from '@modelcontextprotocol/server/stdio'
export {default as MiniSearch} from 'minisearch'
export {stemmer} from 'stemmer'
