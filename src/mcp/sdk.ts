// What we use of the official SDK. It is copied into `dist/`: see docs/security.md.

export {ProtocolError, ProtocolErrorCode, Server} from '@modelcontextprotocol/server'
export {serveStdio} from '@modelcontextprotocol/server/stdio'
