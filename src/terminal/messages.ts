import {printable, printableInColour} from '../system/printable.js'
import {fitMessage} from './layout.js'
import {paint} from './paint.js'
import {print} from './print.js'

/** Print a success message on stdout, in green. */
export function success(message: string): void {
  print(paint(printableInColour(message), 'green'))
}

/** Print an informational message on stdout, in cyan. */
export function info(message: string): void {
  print(paint(printableInColour(message), 'cyan'))
}

function complain(label: string, colour: 'yellow' | 'red', message: string): void {
  print(fitMessage(`${paint(label, colour, 'bold')} ${printable(message)}`), {err: true})
}

/** Print `Warning: message` on stderr. */
export function warning(message: string): void {
  complain('Warning:', 'yellow', message)
}

/** Print `Error: message` on stderr. The command continues: throw a `SayerError` to end it. */
export function error(message: string): void {
  complain('Error:', 'red', message)
}
