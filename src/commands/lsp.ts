import { Flags } from '@oclif/core';
import { BaseCommand } from '../cli/base-command.ts';
import type { Report } from '../cli/json-output.ts';
import { untilStopped } from '../cli/signals.ts';

export default class Lsp extends BaseCommand {
  static override summary = 'Run the language server, for an editor';

  static override description =
    'Speaks the Language Server Protocol on standard input and output, for .mez, .vxml and .lang files. Each file belongs to the nearest project above it.';

  static override examples = ['helium lsp', 'helium lsp --project apps/clinic'];

  static override flags = {
    stdio: Flags.boolean({ summary: 'Changes nothing. Some editors always pass it.' }),
  };

  async run(): Promise<Report> {
    const { flags } = await this.parse(Lsp);
    const root = flags.project === undefined ? undefined : this.findProject(flags);
    const { serveEditor } = await import('../lsp/index.ts');
    const stopped = untilStopped();
    // The editor usually ends the process itself, through the protocol or by closing the pipe.
    const server = serveEditor({ root, version: this.config.version });
    await stopped;
    await server.close();
    return {};
  }
}
