import type {Context} from '../commands/context.js'
import {Param} from '../params/param.js'
import type {FlagSettings} from '../params/settings.js'
import {echo} from '../terminal/echo.js'
import {Abort, SayerError} from '../terminal/errors.js'
import type {CommonSettings} from './inference.js'

/** A secret that is asked for twice, unseen, when it is not given. */
export function passwordOption(settings: CommonSettings & FlagSettings = {}): Param<string> {
  return new Param({kind: 'option', settings: {prompt: true, hideInput: true, confirmationPrompt: true, ...settings}})
}

/** `--yes`. Without it the user is asked, and a no aborts the command. */
export function confirmationOption(settings: CommonSettings & FlagSettings = {}): Param<boolean, false> {
  const callback = (agreed: unknown): unknown => {
    if (!agreed) throw new Abort()
    return agreed
  }
  const preset = {flags: ['--yes'], prompt: 'Do you want to continue?', help: 'Go ahead without asking.'}
  return new Param({kind: 'option', settings: {...preset, ...settings, default: false, callback}, unexposed: true})
}

function versionOf(ctx: Context): string {
  if ('version' in ctx.command && typeof ctx.command.version === 'string') return ctx.command.version
  if (ctx.parent) return versionOf(ctx.parent)
  throw new SayerError("versionOption() has no version to show: give it one, or set the app's 'version'.")
}

/** `--version`, which prints the version and exits. The version is the app's, unless one is given. */
export function versionOption(
  version?: string,
  settings: Pick<CommonSettings & FlagSettings, 'flags' | 'short' | 'help' | 'hidden'> = {},
): Param<boolean, false> {
  const callback = (asked: unknown, ctx: Context): void => {
    if (!asked) return
    let root = ctx
    while (root.parent) root = root.parent
    echo(`${root.infoName} ${version ?? versionOf(ctx)}`)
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
