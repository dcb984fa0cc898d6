import { Flags } from '@oclif/core';
import { AppCommand } from '../../cli/app-command.ts';
import { CommandFailure } from '../../cli/errors.ts';
import { formatTable } from '../../cli/table.ts';
import { showTask } from '../../cli/task-list.ts';
import { counted, printable } from '../../cli/terminal.ts';
import { type Database, describeChoice, refreshViews } from '../../database/index.ts';
import { type App, entryPoints, Failure } from '../../model/index.ts';
import { seedDatabase, type SeedResult } from '../../seed/index.ts';

const maxRows = 1_000_000;

export default class DbSeed extends AppCommand {
  static override summary = "Fill the app's tables with made-up rows";

  static override description =
    "The rows satisfy the validators, the relationships, and the checks and unique indexes of scripts. The same seed gives the same rows, so a second run adds only what is missing. Rows that are there are not changed, and none of the app's triggers run.";

  static override examples = [
    'helium db seed --rows 50',
    'helium db seed --rows 1000 --role-rows 5 --seed 2',
  ];

  static override flags = {
    rows: Flags.integer({
      summary: 'How many rows for each object that is not a role or a view. At most 1000000.',
      helpValue: 'N',
      required: true,
      min: 0,
      max: maxRows,
    }),
    'role-rows': Flags.integer({
      summary: 'How many rows for each role object. Nobody can sign in as them.',
      helpValue: 'N',
      default: 0,
      min: 0,
      max: maxRows,
    }),
    seed: Flags.integer({
      summary: 'Another number gives other rows.',
      helpValue: 'N',
      default: 1,
      min: 0,
      max: Number.MAX_SAFE_INTEGER,
    }),
    today: Flags.string({
      summary: 'The day that the dates lie around, as YYYY-MM-DD, or "now".',
      helpValue: 'DATE',
      default: '2026-01-01',
    }),
    yes: Flags.boolean({ summary: 'Seed a database that is not the embedded one.' }),
  };

  async run() {
    const { flags } = await this.parse(DbSeed);
    const { rows, seed } = flags;
    const options = { rows, seed, roleRows: flags['role-rows'], now: noonOf(flags.today) };
    const compiled = await this.compileApp(flags);
    const choice = this.chooseDatabase(compiled.project, flags);
    if (choice.url !== undefined) {
      const question = `Add made-up rows to ${describeChoice(choice)}, which is not the embedded database?`;
      await this.confirm(question, flags);
    }

    const title = 'Make up rows';
    const { objects, warnings } = await this.withRuntime(compiled, flags, ({ database, app }) =>
      showTask(title, async (retitle) => {
        const result = await seedDatabase(database, app.model, options, (share) =>
          retitle(`${title}: ${Math.floor(share * 100)}%`),
        ).finally(() => retitle(title));
        const further = [...skippedTriggers(app, result), ...(await refreshed(database))];
        return { ...result, warnings: [...result.warnings, ...further] };
      }),
    );

    for (const warning of warnings) this.progress(`Warning: ${printable(warning)}`);
    const added = objects.reduce((sum, object) => sum + object.added, 0);
    const cells = objects.map(({ name, added, kept }) => [name, String(added), String(kept)]);
    if (objects.length > 0) this.log(formatTable(['Object', 'Added', 'Seeded before'], cells));
    const isRepeat = added === 0 && objects.length > 0;
    this.log(
      `Added ${counted(added, 'row')}.${isRepeat ? ' For more, raise --rows or give another --seed.' : ''}`,
    );
    return { added, objects, warnings };
  }
}

function noonOf(today: string): number {
  const day = today === 'now' ? new Date().toISOString().slice(0, 10) : today;
  const noon = /^[12]\d{3}-\d\d-\d\d$/.test(day) ? Date.parse(`${day}T12:00Z`) : NaN;
  if (!Number.isNaN(noon) && new Date(noon).toISOString().startsWith(day)) return noon;
  throw new CommandFailure(`--today cannot be "${today}".`, {
    exit: 'usage',
    remedy: 'Give a day from the years 1000 to 2999, such as 2026-03-31, or "now".',
  });
}

function skippedTriggers(app: App, { objects }: SeedResult): string[] {
  const triggers = entryPoints(app, 'trigger').filter(({ event }) => event.endsWith('Create'));
  const names = objects
    .filter(({ name, added }) => added > 0 && triggers.some(({ object }) => object === name))
    .map(({ name }) => name);
  if (names.length === 0) return [];
  return [`The triggers of ${names.join(', ')} were not run. What they would set is made up too.`];
}

/** The rows are stored by now, so a view that cannot be refreshed is only a warning. */
async function refreshed(database: Database): Promise<string[]> {
  try {
    await refreshViews(database);
    return [];
  } catch (error) {
    if (error instanceof Failure) return [error.message];
    throw error;
  }
}
