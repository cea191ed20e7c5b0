import type {Context} from '../commands/context.js'
import {Param} from '../params/param.js'
import type {FlagSettings} from '../params/settings.js'
import {Abort} from '../system/errors.js'
import {echo} from '../terminal/echo.js'
import type {CommonSettings} from './inference.js'

/** A secret option. If it is not supplied, the user is prompted twice, with hidden input. */
export function passwordOption(settings: CommonSettings & FlagSettings = {}): Param<string> {
  return new Param({kind: 'option', settings: {prompt: true, hideInput: true, confirmationPrompt: true, ...settings}})
}

/** A `--yes` flag. Without the flag, the user is asked to confirm, and answering no aborts the command. */
export function confirmationOption(settings: CommonSettings & FlagSettings = {}): Param<boolean, false> {
  const callback = (agreed: unknown): unknown => {
    if (!agreed) throw new Abort()
    return agreed
  }
  const preset = {flags: ['--yes'], prompt: 'Do you want to continue?', help: 'Go ahead without asking.'}
  return new Param({
    kind: 'option',
    settings: {...preset, ...settings, default: false, callback},
    unexposed: true,
    confirms: true,
  })
}

function versionOf(ctx: Context | undefined): string | undefined {
  if (!ctx) return undefined
  return 'version' in ctx.command && typeof ctx.command.version === 'string'
    ? ctx.command.version
    : versionOf(ctx.parent)
}

/** A `--version` flag that prints the version and exits: the one passed here, else the app's, else its package's. */
export function versionOption(
  version?: string,
  settings: Pick<CommonSettings & FlagSettings, 'flags' | 'short' | 'help' | 'hidden' | 'global' | 'section'> = {},
): Param<boolean, false> {
  const caller: {stack?: string} = {}
  if (version === undefined) Error.captureStackTrace(caller, versionOption)
  const callback = async (asked: unknown, ctx: Context): Promise<void> => {
    if (!asked) return
    const shown = version ?? versionOf(ctx) ?? (await import('./package-version.js')).packageVersion(caller.stack)
    echo(`${ctx.root.infoName} ${shown}`)
    ctx.exit(0)
  }
  const preset = {flags: ['--version'], help: 'Show the version and exit.'}
  return new Param({
    kind: 'option',
    settings: {...preset, ...settings, default: false, eager: true, callback},
    unexposed: true,
    typedOnly: true,
  })
}
