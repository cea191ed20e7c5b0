// What text beyond ASCII needs. It is a file of its own in `dist/`, loaded on first use.

export {default as stringWidth} from 'string-width'
export {default as wrapAnsi} from 'wrap-ansi'
