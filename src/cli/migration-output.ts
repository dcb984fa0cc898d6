/** A migration as people read it. */
import {
  storageName,
  type MigrationReport,
  type MigrationStep,
  type PrunePreview,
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
      else if (phase === 'waiting' || phase === 'scripts')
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

const upToDate = 'The database is up to date.';

/** What was done or, if it is only `planned`, what would be. */
export function formatMigration(report: MigrationReport, mood: 'done' | 'planned'): string {
  const { changes, scripts } = report;
  const [apply, run] = mood === 'done' ? ['Applied', 'Ran'] : ['Would apply', 'Would run'];
  const work = [
    ...section(
      `${apply} ${counted(changes.length, 'change')}:`,
      changes.map(({ description }) => description),
    ),
    ...section(`${run} ${counted(scripts.length, 'script')}:`, scripts),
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
  const summary = report.upToDate
    ? upToDate
    : `A dry run: ${counted(changes.length, 'change')} and ${counted(scripts.length, 'script')}, none of them applied.`;
  return [
    ...changes.map(({ description, sql }) => `${comment(description)}\n${printable(sql)}`),
    ...[...section('Scripts to run:', scripts), ...remarks(report), summary].map(comment),
  ].join('\n\n');
}

export function formatPrune({ leftovers, notices }: PrunePreview): string {
  const rows = leftovers.map((leftover) => [storageName(leftover), String(leftover.rows)]);
  const table = formatTable(['To drop', 'Rows with data'], rows);
  return [table, ...notices.map((notice) => printable(`Note: ${notice}`))].join('\n\n');
}
