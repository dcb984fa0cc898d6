import { Flags } from '@oclif/core';
import { DatabaseCommand } from '../../cli/database-command.ts';
import { minuteOf } from '../../cli/table.ts';
import { printable } from '../../cli/terminal.ts';
import { readHistory, type HistoryEntry } from '../../database/index.ts';

export default class DbHistory extends DatabaseCommand {
  static override summary = 'List the migrations of this database, the latest first';

  static override examples = ['helium db history', 'helium db history --limit 1 --json'];

  static override flags = {
    limit: Flags.integer({
      summary: 'How many to list.',
      helpValue: 'N',
      default: 10,
      min: 1,
      max: 1_000_000,
    }),
  };

  async run() {
    const { flags } = await this.parse(DbHistory);
    const migrations = await this.withDatabase(this.openProject(flags), flags, (database) =>
      readHistory(database, flags.limit),
    );
    this.log(
      migrations.length > 0
        ? printable(migrations.map(formatEntry).join('\n\n'))
        : 'No migration has been recorded.',
    );
    return { migrations };
  }
}

function formatEntry(entry: HistoryEntry): string {
  const { id, startedAt, finishedAt, hash, online, user, changes, scripts, error } = entry;
  const title = `${id}. ${minuteOf(startedAt)} UTC, release ${hash.slice(0, 8)}`;
  if (user === null) return `${title}, from before the history was kept`;
  const outcome = finishedAt
    ? `done in ${((finishedAt.getTime() - startedAt.getTime()) / 1000).toFixed(1)} s`
    : error === null
      ? 'still running, or interrupted'
      : `failed: ${error}`;
  const steps = [...changes, ...scripts.map((path) => `Run ${path}`)];
  return [`${title}, ${online ? 'online ' : ''}by ${user}, ${outcome}`, ...steps].join('\n  ');
}
