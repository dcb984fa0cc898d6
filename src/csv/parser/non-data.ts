/** The rows that programs write below a header and that hold no data. */
import type { Row } from './row.ts';

const hxlTag = /^#[a-z]\w*(?:\s*\+[a-z]\w*)*$/i;
/** The hashtags that the HXL standard defines. It has others start with `x_`. */
const coreTags = new Set(
  `access activity adm1 adm2 adm3 adm4 adm5 affected beneficiary capacity cause channel contact country
  crisis currency date delivery description event frequency geo group impact indicator inneed item loc
  meta modality need operations org output population reached region respondee sector service severity
  status subsector targeted value`.split(/\s+/),
);
const isSurelyTag = (cell: string) =>
  /^#x_|\+/.test(cell) || coreTags.has(cell.slice(1).toLowerCase());
const rule = /^[-+ ]+$/;
const footer = /^(?:\(\d+ rows?(?:\(s\))?(?: affected)?\)|Completion time: \d{4}-\S+)$/;

/** What the first row below the header is, if it only describes the columns. */
export function subheaderKind({ cells }: Row, next: Row | undefined, width: number) {
  const filled = cells.filter(Boolean);
  if (filled.length === 0) return undefined;
  const isRule =
    filled.every((cell) => rule.test(cell)) && filled.some((cell) => cell.includes('---'));
  if (isRule && (filled.length === width || filled[0]?.includes('+'))) return 'an underline';
  // A column of hashtags goes on below its first row, and HXL's tags do not.
  const areTags =
    filled.every((cell) => hxlTag.test(cell)) &&
    (width > 1 || filled[0]?.includes('+')) &&
    filled.some(isSurelyTag) &&
    !cells.some((cell, at) => cell !== '' && next?.cells[at]?.startsWith('#'));
  return areTags ? 'HXL tags' : undefined;
}

/** The line with which psql and SQL Server's tools end their output. */
export function isFooter({ cells, text }: Row): boolean {
  return cells.length === 1 && footer.test(text.trim());
}

/**
 * Whether each line of a row has as many separators as a whole row. Two stray quotes, such as ditto
 * marks, then seem to have joined rows that were meant to be apart.
 */
export function joinsRows({ text }: Row, separator: string, width: number): boolean {
  const lines = text.split(/\r\n?|\n/).filter((line) => line.trim() !== '');
  return (
    width > 1 && lines.length > 1 && lines.every((line) => line.split(separator).length >= width)
  );
}
