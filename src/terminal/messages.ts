import {echo} from './echo.js'
import {printable} from './printable.js'
import {style} from './style.js'

/** Say on stdout, in green, that something went well. */
export function success(message: string): void {
  echo(style(printable(message), {fg: 'green'}))
}

/** Give a remark on stdout, in cyan. */
export function info(message: string): void {
  echo(style(printable(message), {fg: 'cyan'}))
}

/** Print `Warning: message` on stderr. */
export function warning(message: string): void {
  echo(`${style('Warning:', {fg: 'yellow', bold: true})} ${printable(message)}`, {err: true})
}

/** Print `Error: message` on stderr. The command goes on: throw a `SayerError` to end it. */
export function error(message: string): void {
  echo(`${style('Error:', {fg: 'red', bold: true})} ${printable(message)}`, {err: true})
}
