import {
  locatedMessage,
  type ImportResult,
  type Problem,
  type Warning,
} from '../csv/import/index.ts';
import { counted } from '../model/index.ts';
import { oneLine } from './terminal.ts';

const problemsShown = 20;
const barWidth = 24;

export function progressBar({ rows, share }: { rows: number; share: number }): string {
  const done = Math.floor(share * barWidth);
  const bar = '█'.repeat(done) + '░'.repeat(barWidth - done);
  return `${bar} ${Math.floor(share * 100)}% ${rows.toLocaleString('en')} rows`;
}

function withRemedy(text: string, { remedy, withFlag }: Problem): string {
  return [text, withFlag ?? remedy].filter(Boolean).join(' ');
}

function warningText(text: string, warning: Warning): string {
  const { more } = warning;
  const others = more === undefined ? '' : ` Likewise in ${counted(more, 'more row')}.`;
  return withRemedy(text + others, warning);
}

function reported({ line, column }: Problem, message: string) {
  return { line: line ?? null, column: column ?? null, message };
}

/** A remedy is given once, where it first applies. */
export function warningLines({ warnings }: ImportResult): string[] {
  return warnings.map((warning, index) => {
    const shown = repeatsRemedy(warnings, index) ? { message: '', more: warning.more } : warning;
    return oneLine(warningText(locatedMessage(warning), shown));
  });
}

function repeatsRemedy(problems: readonly Problem[], index: number): boolean {
  const remedies = problems.slice(0, index + 1).map((each) => withRemedy('', each));
  return remedies.indexOf(remedies[index] ?? '') < index;
}

export function importReport(result: ImportResult) {
  const { imported, updated, unchanged, rejected, problems, warnings, file } = result;
  return {
    imported,
    updated,
    unchanged,
    rejected,
    created: result.created ?? {},
    errors: problems.map((each) => reported(each, withRemedy(each.message, each))),
    warnings: warnings.map((each) => reported(each, warningText(each.message, each))),
    sheet: file?.sheet?.name,
    columns: file?.columns ?? [],
    skippedLines: [
      ...(file?.titleLines ?? []).map((line) => ({ line, reason: 'above the header' })),
      ...(file?.skippedLines ?? []),
    ],
    ignoredColumns: file?.ignoredColumns ?? [],
  };
}

/** What was assumed or left out, which the user should have the chance to notice. */
export function fileNotes({ file }: ImportResult): string[] {
  if (!file) return [];
  const { encoding, titleLines, sheet, skippedLines, ignoredColumns } = file;
  const skipped = skippedLines.map(({ line, reason }) => `${line} (${reason})`);
  const notes = [
    sheet !== undefined && `Sheet: ${sheet.name}`,
    !!sheet?.others.length && `Sheets that were not read: ${sheet.others.join(', ')}`,
    encoding !== 'UTF-8' && `Encoding: ${encoding}`,
    titleLines.length > 0 && `Lines passed over above the header: ${titleLines.join(', ')}`,
    skipped.length > 0 && `Lines passed over below the header: ${skipped.join(', ')}`,
    ignoredColumns.length > 0 && `Ignored columns: ${ignoredColumns.join(', ')}`,
  ];
  return notes.filter((note) => note !== false).map(oneLine);
}

export function importSummary(result: ImportResult, object: string, dryRun: boolean): string {
  const { imported, updated, unchanged } = result;
  const summary = [
    `${dryRun ? 'Would import' : 'Imported'} ${counted(imported, 'row')} into ${object}`,
    updated + unchanged > 0 &&
      (dryRun
        ? `update ${updated} and leave ${unchanged} unchanged`
        : `updated ${updated} and left ${unchanged} unchanged`),
  ];
  const made = Object.entries(result.created ?? {}).map(([name, count]) =>
    counted(count, `missing ${name} object`),
  );
  if (made.length > 0) summary.push(`and ${dryRun ? 'make' : 'made'} ${made.join(' and ')}`);
  return `${summary.filter(Boolean).join(', ')}.${dryRun ? ' Nothing was written.' : ''}`;
}

/** A headline, and the first problems below it. A remedy is given once, where it first applies. */
export function problemList({ accepted, complete, rejected, problems }: ImportResult): string {
  const rows = `${complete ? '' : 'at least '}${counted(rejected, 'row')}`;
  const headline = accepted
    ? `Rejected ${rows}.`
    : `Nothing was imported${rejected > 0 ? `, because of errors in ${rows}` : ''}.`;
  const shown = problems.slice(0, problemsShown);
  const lines = shown.map((problem, index) =>
    repeatsRemedy(shown, index)
      ? locatedMessage(problem)
      : withRemedy(locatedMessage(problem), problem),
  );
  if (problems.length > shown.length) lines.push('…');
  return [headline, ...lines.map(oneLine)].join('\n  ');
}
