/** A migration as people read it. */
import {
  describeSize,
  storageName,
  type MigrationReport,
  type MigrationStep,
  type PrunePreview,
  type ReportedChange,
} from '../database/index.ts';
import { counted } from '../model/index.ts';
import { formatTable } from './table.ts';
import { showTask } from './task-list.ts';
import { isInteractive, printable } from './terminal.ts';

/** Shows each step beside a spinner. Without a terminal, only those that may take long get a line. */
export function showMigration<T>(
  title: string,
  work: (onProgress: (step: MigrationStep) => void) => Promise<T>,
): Promise<T> {
  return showTask(title, async (retitle) => {
    const result = await work(({ phase, detail }) => {
      const text = phase === 'scripts' ? `Running ${detail}` : detail;
      if (isInteractive()) retitle(`${title}: ${text}`);
      else if (phase !== 'schema' && phase !== 'constraints')
        process.stderr.write(`${printable(text)}\n`);
    });
    retitle(title);
    return result;
  });
}

function section(heading: string, items: readonly string[]): string[] {
  return items.length === 0 ? [] : [[heading, ...items.map((item) => `  ${item}`)].join('\n')];
}

function remarks({ drift, leftovers, notices, warnings }: MigrationReport): string[] {
  return [
    ...section('Since the last migration:', drift),
    ...section(
      'No longer in the model, and kept with their data ("helium migrate --prune" drops them):',
      leftovers.map(storageName),
    ),
    ...notices.map((notice) => `Note: ${notice}`),
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
}

const durations = {
  moment: 'for a moment',
  scan: 'while it reads every row',
  rewrite: 'while it writes every row',
};

/** Nothing for a change that touches no table which was there before. */
function impactOf({ blocks, duration, table, rows = 0, bytes = 0 }: ReportedChange): string[] {
  if (table === undefined) return [];
  const sized = `${table} (${describeSize({ rows, bytes })})`;
  return [
    blocks === 'nothing'
      ? `Goes through ${sized}, and blocks nothing`
      : `Blocks ${blocks} of ${sized} ${durations[duration]}`,
  ];
}

/** The app's own changes first, and then the rest in one line. */
function listChanges(changes: readonly ReportedChange[], withImpact: boolean): string[] {
  const own = changes.filter(({ part }) => part === 'app');
  const lines = own.flatMap((change) => [
    change.description,
    ...(withImpact ? impactOf(change).map((impact) => `  ${impact}`) : []),
  ]);
  const others = changes.filter(({ part }) => part !== 'app').map(({ description }) => description);
  return others.length > 2
    ? [
        ...lines,
        `${counted(others.length, 'change')} that the toolchain needs: its own tables, roles and functions`,
      ]
    : [...lines, ...others];
}

const upToDate = 'The database is up to date.';

/** What was done or, if it is only `planned`, what would be. */
export function formatMigration(report: MigrationReport, mood: 'done' | 'planned'): string {
  const { changes, scripts, resumed = [] } = report;
  const [apply, run, finish] =
    mood === 'done' ? ['Applied', 'Ran', 'Finished'] : ['Would apply', 'Would run', 'Would finish'];
  const work = [
    ...section(
      `${apply} ${counted(changes.length, 'change')}:`,
      listChanges(changes, mood === 'planned'),
    ),
    ...section(`${run} ${counted(scripts.length, 'script')}:`, scripts),
    ...section(`${finish} ${counted(resumed.length, 'statement')} marked as online:`, resumed),
  ];
  const idle = report.upToDate ? upToDate : 'No change to the schema is needed.';
  return printable([...(work.length > 0 ? work : [idle]), ...remarks(report)].join('\n\n'));
}

const longestList = 12;

/** What was done, where that is beside the point: a long list of changes is only counted. */
export function summariseMigration(report: MigrationReport): string {
  const { changes, scripts } = report;
  if (changes.length <= longestList) return formatMigration(report, 'done');
  const done = `Applied ${counted(changes.length, 'change')} and ran ${counted(scripts.length, 'script')}.`;
  return printable([done, ...remarks(report)].join('\n\n'));
}

/** The plan as SQL, with everything else in comments. */
export function formatPlan(report: MigrationReport): string {
  const comment = (text: string) => printable(text).replace(/^/gm, '-- ');
  const { changes, scripts } = report;
  const summary =
    report.upToDate && changes.length === 0
      ? upToDate
      : `A dry run: ${counted(changes.length, 'change')} and ${counted(scripts.length, 'script')}, none of them applied.`;
  const statements = changes.map((change) =>
    change.part === 'toolchain'
      ? comment(`${change.description}\nIts SQL is left out here. --json has it.`)
      : `${comment([change.description, ...impactOf(change)].join('\n'))}\n${printable(change.sql)}`,
  );
  // Among the built-in tables of a new schema, the app's own would be hard to find.
  const isMixed = changes.some(({ part }) => part !== 'app');
  const overview = isMixed ? section('The changes:', listChanges(changes, false)) : [];
  const after = [
    ...overview,
    ...section('Scripts to run:', scripts),
    ...section('Statements marked as online to finish:', report.resumed ?? []),
    ...remarks(report),
    summary,
  ];
  return [...statements, ...after.map(comment)].join('\n\n');
}

export function formatPrune({ leftovers, notices }: PrunePreview): string {
  const rows = leftovers.map((leftover) => [storageName(leftover), String(leftover.rows)]);
  const table = formatTable(['To drop', 'Rows with data'], rows);
  return [table, ...notices.map((notice) => printable(`Note: ${notice}`))].join('\n\n');
}
