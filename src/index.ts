/// <reference types="node" preserve="true" />

import {Sayer} from './app/sayer.js'
import {SayerBaseCommand} from './commands/base-command.js'
import {SayerGroup} from './commands/group.js'
import {State} from './commands/state.js'
import {SayerHelp} from './help/sayer-help.js'
import {Abort, BadParameter, SayerError, UsageError} from './system/errors.js'

export type {Builtin} from './app/built-ins.js'
export {main} from './app/main.js'
export {Sayer, type SayerSettings} from './app/sayer.js'

export {command, SayerBaseCommand, type CommandClass} from './commands/base-command.js'
export type {CallOptions, Context} from './commands/context.js'
export {getGroups, group, SayerGroup, type AnyCommand} from './commands/group.js'
export {openFile} from './commands/open-file.js'
export {prompt} from './declarations/prompt.js'
export {getCurrentContext} from './commands/run.js'
export type {CommandSettings, Effect, Example, GroupSettings, Middleware} from './commands/settings.js'
export {State} from './commands/state.js'

export {exec, type ExecOptions, type ExecResult} from './exec/exec.js'

export type {HelpPage, HelpRow, HelpSection} from './help/page.js'
export {SayerHelp} from './help/sayer-help.js'

export {addAfterGlobal, addBeforeGlobal, registerMiddleware} from './hooks/middleware.js'

export {getAppDir} from './system/folders.js'

export {Argument, Env, Inject, Option, silentParam} from './declarations/declarations.js'
export {JsonParam} from './declarations/json-param.js'
export type {Param, Params, ParamValues} from './params/param.js'
export type {ParamType} from './params/param-type.js'
export {confirmationOption, passwordOption, versionOption} from './declarations/ready-made.js'
export type {CallbackParam, Completion} from './params/settings.js'
export type {ParameterSource} from './params/param-context.js'
export type {CollectionType} from './params/types/collections.js'
/** The types of parameters: `Option({type: types.int({min: 1})})`. */
export * as types from './declarations/types.js'

export type {ConfirmOptions} from './terminal/ask.js'
export {progress, spinner, table} from './terminal/drawing.js'
export {clear, echo} from './terminal/echo.js'
export type {EditOptions} from './terminal/edit.js'
export {Abort, BadParameter, SayerError, UsageError} from './system/errors.js'
export {formatFilename} from './terminal/format-filename.js'
export {confirm, edit, getChar, launch, multiselect, pager, pause, select} from './terminal/interactive.js'
export {terminalSize} from './terminal/layout.js'
export {error, info, success, warning} from './terminal/messages.js'
export type {EchoOptions} from './terminal/print.js'
export type {ProgressBar, ProgressOptions, ProgressState} from './terminal/progress.js'
export type {Choice} from './terminal/select.js'
export {secho, style, unstyle, type Color, type StyleOptions} from './terminal/style.js'
export type {TableOptions} from './terminal/table.js'

// The build shortens all names, but these show in messages and to whoever inspects a value. An app's bundle names only
// the classes that it holds.
if (!SAYER_IS_BUNDLE) {
  const classes = {Abort, BadParameter, Sayer, SayerBaseCommand, SayerError, SayerGroup, SayerHelp, State, UsageError}
  for (const [name, type] of Object.entries(classes)) Object.defineProperty(type, 'name', {value: name})
}
