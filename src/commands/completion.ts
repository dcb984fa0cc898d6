import { Args } from '@oclif/core';
import { BaseCommand } from '../cli/base-command.ts';
import { completionScript, shells, type Shell } from '../cli/completion.ts';

export default class Completion extends BaseCommand {
  static override summary = 'Print the script that makes Tab complete commands and flags';

  static override description =
    'Put the line for your shell in ~/.bashrc, or in ~/.zshrc after compinit. Or save the script where the shell looks for completions, and again after each upgrade.';

  static override examples = [
    'eval "$(helium completion bash)"',
    'eval "$(helium completion zsh)"',
    'helium completion bash > ~/.local/share/bash-completion/completions/helium',
  ];

  static override args = {
    shell: Args.custom<Shell>({ options: shells })({
      description: 'The shell that is to read it.',
      required: true,
      ignoreStdin: true,
    }),
  };

  async run() {
    const { args } = await this.parse(Completion);
    const script = completionScript(args.shell, this.config);
    this.log(script);
    return { script };
  }
}
