import {Option, table} from 'sayer'

/** The option that every listing has. */
export const json = Option({default: false, help: 'Print JSON.'})

/** Show `rows` as a table, or return them to be printed as JSON. */
export function listing(rows: readonly object[], asJson: boolean, whenEmpty: string): unknown {
  if (asJson) return rows
  return rows.length === 0 ? whenEmpty : table(rows)
}
