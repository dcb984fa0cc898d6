/** Spells rows as CSV that reads the same in every locale and time zone. */
import type { ScalarType } from '../../model/index.ts';
import { byteOrderMark, decimalText, textCell } from '../writer.ts';
import { cellType, type ExportColumn } from './columns.ts';
import type { TextRow } from './copy-out.ts';

export async function* csvFile(
  columns: readonly ExportColumn[],
  batches: AsyncIterable<TextRow[]>,
  format: { readonly separator: string; readonly byteOrderMark: boolean },
): AsyncGenerator<string> {
  const { separator } = format;
  const spellings = columns.map((column) => spelling(cellType(column)));
  const header = columns.map((column) => column.header).join(separator);
  yield `${format.byteOrderMark ? byteOrderMark : ''}${header}\r\n`;
  for await (const rows of batches) {
    let text = '';
    for (const row of rows) {
      let line = '';
      spellings.forEach((spell, at) => {
        const value = row[at] ?? null;
        if (at > 0) line += separator;
        if (value !== null) line += spell(value);
      });
      // Quotes tell a row of empty cells from an empty line, which readers pass over.
      text += line.length < columns.length ? `""${line}\r\n` : `${line}\r\n`;
    }
    yield text;
  }
}

/** ISO 8601 for PostgreSQL's text of a timestamp in UTC. */
export function instantText(value: string): string {
  return value.charAt(10) === ' ' ? `${value.slice(0, 10)}T${value.slice(11)}Z` : value;
}

function spelling({ kind }: ScalarType): (value: string) => string {
  switch (kind) {
    case 'bool':
      return (value) => (value === 't' ? 'true' : 'false');
    case 'decimal':
      return (value) => (value === '-Infinity' ? textCell(value) : decimalText(value));
    case 'datetime':
      return instantText;
    case 'int':
    case 'bigint':
    case 'date':
    case 'uuid':
      return (value) => value;
    default:
      return textCell;
  }
}
