import {Argument, command, types} from 'sayer'
import {completionScript} from 'sayer/host'

export default command({
  help: 'Print the script that turns on TAB completion.',
  examples: [
    {description: 'bash, in ~/.bashrc:', command: 'eval "$(<%= config.bin %> completion bash)"'},
    {description: 'zsh, in ~/.zshrc:', command: 'eval "$(<%= config.bin %> completion zsh)"'},
    {description: 'fish, in config.fish:', command: '<%= config.bin %> completion fish | source'},
    {
      description: 'PowerShell, in $PROFILE:',
      command: '<%= config.bin %> completion powershell | Out-String | Invoke-Expression',
    },
  ],
  params: {shell: Argument({type: types.choice(['bash', 'zsh', 'fish', 'powershell'])})},
  run: ({shell}, ctx) => completionScript(shell, ctx.parent!.infoName),
})
