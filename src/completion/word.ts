/** The first word of a request for completions. */
export const COMPLETE = '__complete'
