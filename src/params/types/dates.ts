import {types} from 'node:util'

import {BadValue, scalar, type ParamType} from '../param-type.js'

const DATE_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i

/** Midnight UTC of a day that exists. `Date` alone would turn 30 February into March. */
function startOfDay(day: string): Date | undefined {
  const date = new Date(`${day}T00:00:00Z`)
  return /^\d{4}-\d\d-\d\d$/.test(day) && date.toJSON()?.startsWith(day) ? date : undefined
}

function dated(name: string, length: number, parse: (text: string) => Date): ParamType<Date, Date | string> {
  return scalar({
    name,
    parse,
    format: name === 'date' ? 'YYYY-MM-DD' : 'YYYY-MM-DDTHH:MM:SS',
    schema: () => ({type: 'string', format: name === 'date' ? 'date' : 'date-time'}),
    fromDefault: (value) => (typeof value === 'string' ? parse(value) : value),
    show: (value) => (types.isDate(value) ? value.toISOString().slice(0, length) : String(value)),
  })
}

/** A calendar day, `YYYY-MM-DD`. The value is midnight UTC, so it is the same in every time zone. */
export function date(): ParamType<Date, Date | string> {
  return dated('date', 10, (text) => {
    const day = startOfDay(text.trim())
    if (!day) throw new BadValue(text, 'is not a valid date. Write it as YYYY-MM-DD, such as 2026-03-04.')
    return day
  })
}

/** An ISO 8601 date and time. Without `Z` or an offset, it is local time. */
export function dateTime(): ParamType<Date, Date | string> {
  return dated('datetime', Infinity, (text) => {
    const [, day = '', time, seconds = '', zone = ''] = DATE_TIME.exec(text.trim()) ?? []
    const offset = zone
      .toUpperCase()
      .replace(/^([+-]\d\d):?(\d\d)?$/, (_, hours, minutes = '00') => `${hours}:${minutes}`)
    const moment = new Date(`${day}T${time ?? '00:00'}${seconds}${offset}`)
    if (!startOfDay(day) || Number.isNaN(moment.getTime()) || time?.startsWith('24')) {
      const form = 'YYYY-MM-DDTHH:MM:SS, such as 2026-03-04T15:30:00, with Z or +01:00 for a time zone'
      throw new BadValue(text, `is not a valid date and time. Write it as ${form}.`)
    }
    if (time && !zone && !moment.toTimeString().startsWith(time)) {
      throw new BadValue(text, 'does not exist in this time zone, as the clocks skip it. Add Z or an offset.')
    }
    return moment
  })
}
