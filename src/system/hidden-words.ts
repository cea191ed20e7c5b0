/** The first argument of a request for completions. */
export const COMPLETE = '__complete'

/** The only argument of the process that answers a request of the MCP server. */
export const CALL = '__call'

/** The event of `process` that an app sends as it starts. If a helper process listens for it, the app does not run. */
export const STARTING = 'sayer:starting'
