import {SayerError} from '../system/errors.js'
import {COMPLETE} from '../system/hidden-words.js'
import {quote} from '../system/printable.js'

/** A shell that supports tab completion. */
export type Shell = 'bash' | 'zsh' | 'fish' | 'powershell'

// No script evaluates anything that the app prints: it is all read as lines of data.
const SCRIPTS: Record<Shell, (name: string, fn: string) => string> = {
  bash: (name, fn) => `${fn}() {
  local kind line program=$1 typed=\${COMP_LINE:0:COMP_POINT}
  if ((BASH_VERSINFO[0] > 3)) && [[ \${BASH_ALIASES[$1]-} ]]; then
    typed=\${BASH_ALIASES[$1]}\${typed#*"$1"}
    program=\${BASH_ALIASES[$1]%% *}
    [[ \${program##*/} == ${name} ]] || program=${name}
  fi
  COMPREPLY=()
  {
    IFS= read -r kind
    while IFS= read -r line; do COMPREPLY+=("$line"); done
  } < <("\${program/#\\~/$HOME}" ${COMPLETE} bash "$typed" "$2" 2>/dev/null </dev/null)
  case $kind in
    file) compopt -o default 2>/dev/null ;;
    directory) compopt -o dirnames 2>/dev/null ;;
  esac
  if [[ \${#COMPREPLY[@]} == 1 && \${COMPREPLY[0]} == *[/=] ]]; then compopt -o nospace 2>/dev/null; fi
  return 0
}
complete -F ${fn} ${name}
# The aliases for it that there are now, and in bash 5 those to come.
${fn}_aliases() {
  local name
  for name in "\${!BASH_ALIASES[@]}"; do
    if [[ "\${BASH_ALIASES[$name]} " == '${name} '* ]]; then complete -F ${fn} -- "$name"; fi
  done
}
${fn}_aliases
unset -f ${fn}_aliases
shopt -s progcomp_alias 2>/dev/null || true`,

  zsh: (name, fn) => `#compdef ${name}
${fn}() {
  local -a lines candidates
  lines=("\${(@f)$("\${(Q)words[1]/#\\~/$HOME}" ${COMPLETE} zsh "\${(@Q)words[2,CURRENT-1]}" "$QIPREFIX$PREFIX" 2>/dev/null </dev/null)}")
  candidates=("\${(@)lines[2,-1]}")
  case $lines[1] in
    file) compset -P 1 '-[^=]#='; _files ;;
    directory) compset -P 1 '-[^=]#='; _files -/ ;;
    *)
      # zsh would quote a leading ~/ unless it is a prefix, and put a space after a word that is to go on.
      local -a ended open home_ended home_open
      local candidate
      for candidate in $candidates; do
        case \${\${candidate//\\\\?/x}%%:*} in
          \\~/*[/=]) home_open+=("\${candidate#\\~/}") ;;
          \\~/?*) home_ended+=("\${candidate#\\~/}") ;;
          *[/=]) open+=("$candidate") ;;
          *) ended+=("$candidate") ;;
        esac
      done
      local -a any_case=(-M 'm:{[:lower:][:upper:]}={[:upper:][:lower:]}')
      _describe ${name} ended $any_case -- open $any_case -S '' -- home_ended -P '~/' -- home_open -P '~/' -S ''
      ;;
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

/** Returns the script that enables tab completion for the executable `name` in `shell`. */
export function completionScript(shell: Shell, name: string): string {
  if (!/^[\p{L}\d_][\p{L}\d_.+-]*$/u.test(name)) {
    throw new SayerError(
      `A program named ${quote(name)} cannot have completion: use letters, digits, '.', '+', '-' and '_'.`,
    )
  }
  return SCRIPTS[shell](name, `_${name.replace(/\W/g, '_')}_complete`)
}
