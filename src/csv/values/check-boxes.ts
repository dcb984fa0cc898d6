import { type Column, typeOf } from '../columns.ts';
import { CellError } from '../csv-error.ts';
import type { Row } from '../parser/row.ts';

const notBox = new CellError('is neither ticked nor empty', {
  remedy: 'Write 1 or 0, or Checked or Unchecked.',
});

/** The codes of a question's ticked boxes, as the one cell that its attribute is read from. */
export function tickedCodes(
  { cells }: Row,
  column: Column,
  replacements: ReadonlyMap<string, string>,
): string | CellError {
  const codes: string[] = [];
  for (const { position, code } of column.boxes ?? []) {
    const cell = cells[position] ?? '';
    if (/^(?:0|unchecked|false|NA|)$/i.test(cell)) continue;
    // REDCap can also write a ticked box as its label.
    if (cell !== code && !/^(?:1|checked|true)$/i.test(cell)) return notBox;
    codes.push(replacements.get(code) ?? code);
  }
  const kept = codes.filter(Boolean);
  const isJson = typeOf(column).kind === 'json';
  return isJson && kept.length > 0 ? JSON.stringify(kept) : kept.join(', ');
}
