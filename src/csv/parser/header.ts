/** Finds the separator, and the header among whatever stands above it. */
import { CsvError } from '../csv-error.ts';
import type { Text } from './encoding.ts';
import { isBlank, type Row } from './row.ts';
import { parseRows, writtenCells } from './rows.ts';

export interface Header {
  readonly separator: string;
  readonly row: Row;
  /** The lines above it that hold something. */
  readonly titleLines: readonly number[];
}

/** How many of a row's cells are headers that the reader is looking for. */
export type HeaderMatcher = (cells: readonly string[]) => number;

export const usualSeparators = [',', ';', '\t', '|'];
/** R's `write.table` separates by spaces unless it is told otherwise, and quotes every header. */
const spacedHeader = /^"[^"\r\n]*"(?: "[^"\r\n]*")+[\r\n]/;
export const sampleRows = 100;
const sampleColumns = 200;
const sampleLength = 2_000_000;

/** The first rows, as one separator splits them. */
interface Sample {
  readonly separator: string;
  readonly rows: readonly Row[];
  /** What ended it early. */
  readonly error?: CsvError;
}

interface Candidate {
  readonly sample: Sample;
  readonly row: Row;
  readonly score: number;
}

export function findHeader(text: Text, matchHeader?: HeaderMatcher, given?: string): Header {
  const [start = ''] = text.pieces();
  const declared = /^"?sep=([^\r\n"])"?[,;\t]*[\r\n]/i.exec(start)?.[1];
  const known = given ?? declared ?? (spacedHeader.test(start) ? ' ' : undefined);
  const samples = (known === undefined ? usualSeparators : [known]).map((separator) =>
    sampleOf(text, separator, declared === undefined ? 1 : 2),
  );
  const found =
    (matchHeader && best(samples.flatMap((sample) => byNames(sample, matchHeader)))) ??
    best(samples.flatMap(byShape));
  if (!found) {
    throw (
      samples[0]?.error ??
      new CsvError({
        message: 'The file is empty.',
        remedy: 'Its first row must name the columns.',
      })
    );
  }
  const { sample, row } = found;
  const titleLines = sample.rows.map(({ line }) => line).filter((line) => line < row.line);
  return { separator: sample.separator, row: withRowNames(row, sample), titleLines };
}

/** R's `write.table` starts each row with its quoted name, and gives that column no header. */
function withRowNames(header: Row, { separator, rows }: Sample): Row {
  const below = rows.filter(({ line, malformed }) => line > header.line && malformed < 0);
  const names = new Set(below.map(({ cells }) => cells[0]));
  const hasRowNames =
    names.size === Math.max(below.length, 1) &&
    below.every(
      ({ cells, text }) => cells.length === header.cells.length + 1 && /^"\d+"/.test(text),
    ) &&
    below.some(({ text }) => !text.endsWith(separator)) &&
    isAllQuoted(header, separator);
  if (!hasRowNames) return header;
  return { ...header, cells: ['', ...header.cells], text: `""${separator}${header.text}` };
}

export function isAllQuoted(row: Row, separator: string): boolean {
  return writtenCells(row, separator).every((cell) => cell.startsWith('"'));
}

/** For rows that need no splitting, as those of a sheet do not. */
export function headerAmong(rows: readonly Row[], matchHeader?: HeaderMatcher): Row | undefined {
  const sample = { separator: ',', rows };
  return ((matchHeader && best(byNames(sample, matchHeader))) ?? best(byShape(sample)))?.row;
}

function sampleOf(text: Text, separator: string, firstLine: number): Sample {
  const rows: Row[] = [];
  let length = 0;
  try {
    for (const row of parseRows(text.pieces(), separator)) {
      if (row.line >= firstLine && !isBlank(row)) rows.push(row);
      length += row.text.length + 1;
      if (rows.length === sampleRows || (rows.length > 0 && length > sampleLength)) break;
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return { separator, rows, error };
  }
  return { separator, rows };
}

/** The first of those with the highest score. */
function best(candidates: readonly Candidate[]): Candidate | undefined {
  return candidates.toSorted((a, b) => b.score - a.score || a.row.line - b.row.line)[0];
}

function filled({ cells }: Row): number {
  return cells.filter(Boolean).length;
}

function byNames(sample: Sample, matchHeader: HeaderMatcher): Candidate[] {
  const candidates: Candidate[] = [];
  for (const [index, row] of sample.rows.entries()) {
    const names = row.cells.filter(Boolean).slice(0, sampleColumns);
    const count = row.malformed < 0 ? matchHeader(names) : 0;
    // A row of nothing but wanted names is the header, whatever the cells below it happen to say.
    if (count > 1 && count === names.length) return [{ sample, row, score: sampleColumns + 1 }];
    if (count > 1 || (count === 1 && !isInTable(row, sample.rows.slice(0, index)))) {
      candidates.push({ sample, row, score: count });
    }
  }
  return candidates;
}

/** One cell that spells an attribute, below rows that are as full, is data under other headers. */
function isInTable(row: Row, above: readonly Row[]): boolean {
  const width = filled(row);
  return above.filter((each) => filled(each) >= width).length > (width > 1 ? 0 : 2);
}

/** With no names to go by, the header is the first row that fills most of the table's width. */
function byShape(sample: Sample): Candidate[] {
  const { rows } = sample;
  const [first] = rows;
  if (!first) return [];
  const widths = rows.map(({ cells, malformed }) => (malformed < 0 ? cells.length : 0));
  const share = (width: number) => widths.filter((each) => each === width).length / rows.length;
  const [width = 1] = widths.toSorted((a, b) => share(b) - share(a) || b - a);
  const fullest = Math.max(...rows.filter((_, index) => widths[index] === width).map(filled));
  const row = rows.find((each) => filled(each) * 2 > fullest) ?? first;
  if (width < 2 || filled(row) < 2) return [{ sample, row: first, score: 0 }];
  // Decimal commas split every row of data alike, but not the header, which so looks like a title.
  const isNamed = !row.cells.some((cell) => /^[-+]?\d/.test(cell));
  const score = share(width) + (isNamed ? 1 : 0) + (row === first ? 0.5 : 0) + width / 1e6;
  return [{ sample, row, score }];
}
