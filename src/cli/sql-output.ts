import stringWidth from 'fast-string-width';
import { SqlFailure, type SqlResult } from '../database/index.ts';
import { Failure } from '../model/index.ts';
import { formatTable } from './table.ts';
import { counted } from './terminal.ts';

export function formatSqlResult({ command, rowCount, columns, rows }: SqlResult): string {
  if (columns.length === 0) {
    return rowCount === null ? command : `${command} (${counted(rowCount, 'row')})`;
  }
  const table = formatTable(
    columns.map(({ name }) => name),
    rows.map((row) => row.map((value) => value ?? 'NULL')),
  );
  return `${table}\n(${counted(rows.length, 'row')})`;
}

/** How much of a long line is shown on each side of the fault. */
const context = 60;

/** Adds the line of SQL at fault, with a mark under the place. Other errors pass unchanged. */
export function locateSqlFailure(error: unknown, sql: string): unknown {
  if (!(error instanceof SqlFailure) || error.offset === undefined) return error;
  const before = Array.from(sql).slice(0, error.offset).join('');
  const lines = before.split(/\r\n?|\n/);
  const lead = Array.from(lines.at(-1) ?? '');
  const [rest = ''] = sql.slice(before.length).split(/[\r\n]/, 1);

  const shown = (characters: string[]) => characters.join('').replaceAll('\t', ' ');
  const left = shown(lead.slice(-context));
  const right = shown(Array.from(rest).slice(0, context));
  return new Failure(`${error.message}\n  ${left}${right}\n  ${' '.repeat(stringWidth(left))}^`, {
    remedy: error.remedy,
    place: { file: 'SQL', line: lines.length, column: lead.length + 1 },
    cause: error.cause,
  });
}
