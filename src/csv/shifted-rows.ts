/** Notices a row in which a separator inside a value has pushed an empty cell past the last column. */
import { type Column, typeOf } from './columns.ts';
import { sampleRows } from './parser/header.ts';
import type { Row } from './parser/row.ts';
import type { Table } from './parser/table.ts';
import { quoted } from './quoted.ts';
import type { Warnings } from './warnings.ts';

export function shiftDetector(
  table: Table,
  columns: readonly Column[],
  warnings: Warnings,
): (row: Row) => void {
  const { separator } = table;
  const width = Math.max(table.row.cells.length, table.headers.length);
  const decimals = columns.filter(
    (column) => separator === ',' && typeOf(column).kind === 'decimal',
  );
  let narrowest: number | undefined;

  return ({ cells, line }) => {
    if (cells.length <= width) return;
    const pairAt = (position: number) => cells.slice(position, position + 2).join(',');
    const split = decimals.find(({ position }) => /^-?\d+,\d+$/.test(pairAt(position)));
    // Some writers end every row with a separator, and then it is no sign of anything.
    narrowest ??= narrowestRow(table);
    if (cells.length <= narrowest && !split) return;
    const example = split ? `, as they are if ${quoted(pairAt(split.position))} is one number` : '';
    warnings.add('shift', {
      line,
      message: `The row has more separators than the header, so its values may be in the wrong columns${example}.`,
      remedy: `Put quotes around any value that contains ${quoted(separator)}, or remove the last separator.`,
    });
  };
}

function narrowestRow(table: Table): number {
  const widths: number[] = [];
  for (const { cells } of table.rows()) if (widths.push(cells.length) === sampleRows) break;
  return Math.min(...widths);
}
