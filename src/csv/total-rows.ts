/** Notices the rows that sum up others, whatever their label and its language. */
import { type Column, typeOf } from './columns.ts';
import type { Problem } from './csv-error.ts';
import type { Values } from './object-mapping.ts';
import type { Row } from './parser/row.ts';
import { labelOfTotal } from './totals.ts';

const totalWord =
  /(?<!\p{L})(?:(?:sub|sous)?tota(?:l|ls|al|le|ux|is|les)|sum|(?:zwischen)?summe|gesamt\p{L}*|jumla|soma|suma|somme|ensemble|average|mean|moyenne|média|promedio|итого?|всего|المجموع|合计|總計|总计)(?!\p{L})/iu;

export const totalDoubt: Problem = {
  message: 'The row is read as data, though it seems to be a total of other rows.',
  remedy: 'If it is, remove it.',
  withFlag: 'Say which with --totals skip or --totals keep.',
};

/** Tells whether a row seems to be a total. It must be given every row, in order. */
export function totalDetector(columns: readonly Column[]): (row: Row, values: Values) => boolean {
  const isNumber = (column: Column) => /^(?:int|bigint|decimal)$/.test(typeOf(column).kind);
  const figures = columns.filter(isNumber).map(({ position }) => ({ position, all: 0, group: 0 }));
  const labels = columns.filter((column) => !isNumber(column)).map(({ position }) => position);
  let rowsAbove = 0;

  function isTotal({ cells }: Row, values: Values): boolean {
    if (labelOfTotal(cells) !== undefined) return true;
    const given = figures.filter(({ position }) => values[position] !== null);
    if (given.length === 0) return false;
    const sums = given.filter(({ position, all, group }) =>
      [all, group].some((sum) => sum !== 0 && Math.abs(Number(values[position]) / sum - 1) < 1e-6),
    );
    const filled = labels.filter((position) => cells[position]);
    const hasGap = filled.length < labels.length || given.length < figures.length;
    const isLabelled = [cells.find(Boolean), cells[filled[0] ?? 0]].some((cell) =>
      totalWord.test(cell ?? ''),
    );
    if (isLabelled) return sums.length > 0 || (hasGap && filled.length <= 2);
    if (rowsAbove < 2 || sums.length === 0) return false;
    // One figure may equal a sum by chance, so the row must also lack what the others have.
    return (
      sums.length === given.length &&
      (filled.length === 0 ? labels.length > 0 : hasGap && sums.length > 1)
    );
  }

  /** Most rows are full and have no figure that is a sum, and need no closer look. */
  function mayBeTotal({ cells }: Row, values: Values): boolean {
    for (const position of labels) if (!cells[position]) return true;
    for (const { position, all, group } of figures) {
      const value = values[position];
      if (
        value === null ||
        Math.abs(Number(value) - all) < 0.01 ||
        Math.abs(Number(value) - group) < 0.01
      )
        return true;
    }
    return false;
  }

  return (row, values) => {
    const found = row.isTotal === true || (mayBeTotal(row, values) && isTotal(row, values));
    for (const figure of figures) {
      const value = found ? 0 : Number(values[figure.position]);
      figure.all += value;
      figure.group = found ? 0 : figure.group + value;
    }
    rowsAbove++;
    return found;
  };
}
