import type {Settings} from './settings.js'

/** One value of an option's `switches`, and the flags that give it. */
export interface Switch {
  readonly flags: readonly string[]
  readonly value: unknown
  readonly help?: string
}

/** The flag that the setting `short` stands for. */
export const shortFlag = (short: string): string => `-${short.replace('-', '')}`

const isSwitchSetting = (name: string): boolean => name === 'value' || name === 'help'

/** The switches of an option. Its `short` spells the only one, or else the only one that starts with that letter. */
export function switchesOf({switches, short}: Settings): Switch[] | undefined {
  if (!switches) return undefined
  const all = Object.entries(switches).map(([flag, entry]): Switch => {
    const isDescribed =
      typeof entry === 'object' && entry !== null && 'value' in entry && Object.keys(entry).every(isSwitchSetting)
    return {flags: [flag], ...(isDescribed ? (entry as Omit<Switch, 'flags'>) : {value: entry})}
  })
  if (short === undefined || shortFlag(short) in switches) return all
  const fitting = all.length === 1 ? all : all.filter(({flags}) => flags[0]!.startsWith(`-${shortFlag(short)}`))
  if (fitting.length !== 1) return all
  return all.map((one) => (one === fitting[0] ? {...one, flags: [...one.flags, shortFlag(short)]} : one))
}
