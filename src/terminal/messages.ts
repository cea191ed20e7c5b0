import {echo} from './echo.js'
import {fitMessage} from './layout.js'
import {printable, printableInColour} from './printable.js'
import {paint} from './style.js'

/** Say on stdout, in green, that something went well. */
export function success(message: string): void {
  echo(paint(printableInColour(message), 'green'))
}

/** Give a remark on stdout, in cyan. */
export function info(message: string): void {
  echo(paint(printableInColour(message), 'cyan'))
}

function complain(label: string, colour: 'yellow' | 'red', message: string): void {
  echo(fitMessage(`${paint(label, colour, 'bold')} ${printable(message)}`), {err: true})
}

/** Print `Warning: message` on stderr. */
export function warning(message: string): void {
  complain('Warning:', 'yellow', message)
}

/** Print `Error: message` on stderr. The command goes on: throw a `SayerError` to end it. */
export function error(message: string): void {
  complain('Error:', 'red', message)
}
