// What commander, yargs, oclif and Click call our settings, so that an error can give the right name.

/** Each row has their names, ours, and how ours is written where the value differs too. The first row that fits wins. */
const HABITS: readonly (readonly [theirs: string, ours: string, example?: string])[] = [
  ['action handler execute exec func fn callback main', 'run'],
  [
    'options flags args arguments positionals parameters builder',
    'params',
    'params: {name: Option(), file: Argument()}',
  ],
  ['description describe desc summary brief', 'help'],
  ['alias', 'aliases', "aliases: ['ls']"],
  ['alias char shortFlag', 'short', "short: 'n'"],
  ['aliases long name flag', 'flags', "flags: ['--name', '-n']"],
  ['command', 'name'],
  ['example', 'examples'],
  ['epilogue', 'epilog'],
  ['strict', 'allowExtraArgs'],
  ['choices options enum values', 'type', "type: types.choice(['a', 'b'])"],
  ['multiple array variadic nargs', 'type', 'type: types.list(types.string())'],
  ['number min max', 'type', 'type: types.int({min: 1})'],
  ['boolean isFlag is_flag', 'default', 'default: false'],
  ['defaultValue', 'default'],
  ['demandOption demand mandatory isRequired', 'required'],
  ['optional', 'required', 'required: false'],
  ['conflicts', 'exclusive', "exclusive: ['other']"],
  ['implies requires', 'dependsOn', "dependsOn: ['other']"],
  ['env', 'envvar'],
  ['parse parser argParser coerce validate check', 'callback'],
  ['allowNo negate negatable', 'offFlags', "offFlags: ['--no-color']"],
  ['helpValue placeholder valueHint', 'metavar'],
  ['helpGroup group category', 'section'],
  ['defaultDescription defaultHelp', 'showDefault'],
  ['hide', 'hidden'],
]

/** A sentence that gives our name for another parser's setting, with a space before it, if ours is among the `known`. */
export function ourNameFor(name: string, known: readonly string[]): string | undefined {
  if (/^(?:sub)?commands$/i.test(name)) return ' Add subcommands with addCommand(), or as files in a folder.'
  const [, ours, example] =
    HABITS.find(([theirs, one]) => theirs.split(' ').includes(name) && known.includes(one)) ?? []
  return ours && ` Did you mean '${ours}'?${example ? ` Write it as ${example}.` : ''}`
}
