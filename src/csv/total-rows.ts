/** Notices the rows that sum up others, whatever their label and its language. */
import { type Column, isNumeric } from './columns.ts';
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
  const figures = columns.filter(isNumeric).map(({ position }) => ({ position, all: 0, group: 0 }));
  const labels = columns.filter((column) => !isNumeric(column)).map(({ position }) => position);
  let rowsAbove = 0;

  /** The label is in the row's first cell that has anything, or in the first that is read as one. */
  function isLabelled(cells: readonly string[]): boolean {
    const first = cells.find(Boolean) ?? '';
    const label = cells[labels.find((position) => cells[position]) ?? 0] ?? '';
    return totalWord.test(first) || (label !== first && totalWord.test(label));
  }

  function isTotal({ cells }: Row, values: Values): boolean {
    if (labelOfTotal(cells) !== undefined) return true;
    const given = figures.filter(({ position }) => values[position] !== null);
    if (given.length === 0) return false;
    const sums = given.filter(({ position, all, group }) =>
      [all, group].some((sum) => isSum(Number(values[position]), sum)),
    );
    const filled = labels.filter((position) => cells[position]);
    const hasGap = filled.length < labels.length || given.length < figures.length;
    if (isLabelled(cells)) return sums.length > 0 || (hasGap && filled.length <= 2);
    if (rowsAbove < 2 || sums.length === 0) return false;
    // One figure may equal a sum by chance, so the row must also lack what the others have.
    return (
      sums.length === given.length &&
      (filled.length === 0 ? labels.length > 0 : hasGap && sums.length > 1)
    );
  }

  /** Most rows have neither a figure that is a sum nor the gaps of a total, and need no closer look. */
  function mayBeTotal({ cells }: Row, values: Values): boolean {
    let filled = 0;
    let hasGap = false;
    for (const position of labels) {
      if (cells[position]) filled++;
      else hasGap = true;
    }
    for (const { position, all, group } of figures) {
      const value = values[position];
      if (value === null) hasGap = true;
      else if (isSum(Number(value), all) || isSum(Number(value), group)) return true;
    }
    return hasGap && (filled <= 2 ? isLabelled(cells) : labelOfTotal(cells) !== undefined);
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

function isSum(figure: number, sum: number): boolean {
  return Math.abs(figure - sum) < Math.abs(sum) * 1e-6;
}
