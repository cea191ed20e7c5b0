import {SayerError} from '../terminal/errors.js'
import {quote} from '../terminal/printable.js'
import {COMPLETE} from './word.js'

/** A shell that completion works in. */
export type Shell = 'bash' | 'zsh' | 'fish' | 'powershell'

// No script evaluates anything that the program prints: it is all read as lines of data.
const SCRIPTS: Record<Shell, (name: string, fn: string) => string> = {
  bash: (name, fn) => `${fn}() {
  local kind line
  COMPREPLY=()
  {
    IFS= read -r kind
    while IFS= read -r line; do COMPREPLY+=("$line"); done
  } < <("\${1/#\\~/$HOME}" ${COMPLETE} bash "\${COMP_LINE:0:COMP_POINT}" "$2" 2>/dev/null </dev/null)
  case $kind in
    file) compopt -o default 2>/dev/null ;;
    directory) compopt -o dirnames 2>/dev/null ;;
  esac
  return 0
}
complete -F ${fn} ${name}`,

  zsh: (name, fn) => `#compdef ${name}
${fn}() {
  local -a lines candidates
  lines=("\${(@f)$("\${(Q)words[1]/#\\~/$HOME}" ${COMPLETE} zsh "\${(@Q)words[2,CURRENT-1]}" "$QIPREFIX$PREFIX" 2>/dev/null </dev/null)}")
  candidates=("\${(@)lines[2,-1]}")
  case $lines[1] in
    file) compset -P 1 '-[^=]#='; _files ;;
    directory) compset -P 1 '-[^=]#='; _files -/ ;;
    *) _describe ${name} candidates ;;
  esac
}
if [[ $zsh_eval_context[-1] == loadautofunc ]]; then
  ${fn} "$@"
else
  (( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
  compdef ${fn} ${name}
fi`,

  fish: (name, fn) => `function ${fn}
    set -l words (commandline -opc)
    set -l typed (commandline -ct)
    set -l lines ($words[1] ${COMPLETE} fish $words[2..] "$typed" 2>/dev/null </dev/null)
    switch "$lines[1]"
        case file
            complete -C "${fn}_paths $typed"
        case directory
            complete -C "${fn}_paths $typed" | string match -er '/$'
        case '*'
            string join -- \\n $lines[2..]
    end
end
complete -c ${name} -e
complete -c ${name} -f -a '(${fn})'`,

  powershell: (name) => `Register-ArgumentCompleter -Native -CommandName '${name}' -ScriptBlock {
    param($typed, $command, $cursor)
    $words = @($command.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object {
        if ($_ -is [System.Management.Automation.Language.StringConstantExpressionAst]) { $_.Value } else { $_.Extent.Text }
    })
    $rest = @($words | Select-Object -Skip 1)
    & $words[0] ${COMPLETE} powershell @rest "_$typed" 2>$null | Select-Object -Skip 1 | ForEach-Object {
        $value, $description = $_ -split "\`t", 2
        if (-not $description) { $description = $value }
        $text = $value
        if ($value -match '[^\\w./:=+-]') {
            $text = "'" + [System.Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($value) + "'"
        }
        [System.Management.Automation.CompletionResult]::new($text, $value, 'ParameterValue', $description)
    }
}`,
}

/** The script that makes TAB complete the program `name` in `shell`. */
export function completionScript(shell: Shell, name: string): string {
  if (!/^[\p{L}\d_][\p{L}\d_.+-]*$/u.test(name)) {
    throw new SayerError(
      `A program named ${quote(name)} cannot have completion: use letters, digits, '.', '+', '-' and '_'.`,
    )
  }
  return SCRIPTS[shell](name, `_${name.replace(/\W/g, '_')}_complete`)
}
