import { Args, Flags } from '@oclif/core';
import { readFile } from 'node:fs/promises';
import { DatabaseCommand } from '../cli/database-command.ts';
import { limitHeapGrowth } from '../cli/heap.ts';
import { untilStopped } from '../cli/signals.ts';
import { oneLine } from '../cli/terminal.ts';
import { errorCode } from '../database/index.ts';
import { counted, Failure } from '../model/index.ts';
import { decodeText } from '../project/index.ts';
import type { SyncSummary } from '../sync/index.ts';

export default class Sync extends DatabaseCommand {
  static override summary = "Keep the app's data and a JourneyApps backend in step";

  static override description =
    'Runs until it is stopped, and reports its lag every minute. The database is the one that the configuration names, unless --database-url or --schema is given.';

  static override examples = ['helium sync journey.json', 'helium sync journey.json --once'];

  static override args = {
    config: Args.string({ description: "The engine's configuration file.", required: true }),
  };

  static override flags = {
    once: Flags.boolean({ summary: 'Drain both directions, reconcile, and exit.' }),
  };

  async run() {
    const { args, flags } = await this.parse(Sync);
    const { configuredUrl, parseConfig, runSync } = await import('../sync/index.ts');
    const { config, warnings } = parseConfig(await readConfig(args.config), args.config);
    for (const warning of warnings) this.progress(`warning: ${oneLine(warning)}`);
    if (!config.enabled || !(config.enableHeliumToJourney || config.enableJourneyToHelium)) {
      this.log('The configuration turns the engine off, so there is nothing to do.');
      return { enabled: false };
    }

    const project = this.openProject(flags);
    const { app } = await this.compileProject(project);
    const choice = {
      'database-url': flags['database-url'] ?? configuredUrl(config),
      schema: flags.schema ?? config.helium.dbSchema,
    };
    limitHeapGrowth();
    const stop = new AbortController();
    if (!flags.once) void untilStopped().then(() => stop.abort());
    const log = (line: string) => this.progress(`${new Date().toISOString()} ${oneLine(line)}`);
    const summary = await this.withDatabase(project, choice, (database) =>
      runSync({ config, model: app.model, database, once: flags.once, signal: stop.signal, log }),
    );
    this.log(describe(summary));
    return { enabled: true, ...summary };
  }
}

async function readConfig(file: string): Promise<string> {
  const bytes = await readFile(file).catch((cause: unknown) => {
    throw new Failure(`The configuration cannot be read (${errorCode(cause) ?? String(cause)}).`, {
      place: { file },
      remedy: 'Give the path of the JSON file that configures the sync engine.',
      cause,
    });
  });
  return decodeText(bytes, file);
}

function describe({ pushed, pulled, files, conflicts, refused, waiting }: SyncSummary): string {
  const listed = (heading: string, counts: Record<string, number | undefined>) => {
    const parts = Object.entries(counts).flatMap(([noun, n]) => (n ? counted(n, noun) : []));
    return parts.length > 0 ? [`${heading}: ${parts.join(', ')}.`] : [];
  };
  return [
    `Sent ${counted(pushed, 'change')} to Journey. Received ${counted(pulled, 'change')} and ${counted(files, 'file')}.`,
    ...listed('Reported', { conflict: conflicts, refusal: refused }),
    ...listed('Still waiting', {
      change: waiting?.changes,
      'refused record': waiting?.refused,
      link: waiting?.references,
      file: waiting?.files,
    }),
  ].join('\n');
}
