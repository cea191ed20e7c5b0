// What reports where JSON goes wrong. A bundle holds this much of the library.

export {printParseErrorCode, visit} from 'jsonc-parser'
