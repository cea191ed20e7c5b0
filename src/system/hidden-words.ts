/** The first word of a request for completions. */
export const COMPLETE = '__complete'

/** The only word of the process that answers a request of the MCP server. */
export const CALL = '__call'
