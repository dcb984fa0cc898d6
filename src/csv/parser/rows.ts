/**
 * Text to rows. The usual libraries do not tell which cells were quoted, nor on which physical line
 * a row starts, and both are needed here.
 */
import { type CellError, CsvError, type Problem } from '../csv-error.ts';
import { unguardFormula } from '../formulas.ts';

export interface Row {
  /** The physical line on which it starts. */
  readonly line: number;
  /** Without the space around them, unless that was inside quotes. */
  readonly cells: string[];
  /** As written, without its line end. */
  readonly text: string;
  /** The first cell that has text after its closing quote, or -1. Such a cell is left as written. */
  readonly malformed: number;
  readonly hasLineEnd: boolean;
  /** Set by the table, on a last row that seems to have lost its end. */
  readonly isCutOff?: true;
  /** In a workbook: the number that a cell holds, whatever its text, or why it holds no value. */
  readonly typed?: readonly (number | CellError | undefined)[];
  /** In a workbook: what its layout or its formulas show to be wrong with the row. */
  readonly problem?: Problem | undefined;
}

export const maxRowLength = 10_000_000;
const maxColumns = 16_384;

const [tab, lineFeed, carriageReturn, space, quote, apostrophe, equals] = [
  9, 10, 13, 32, 34, 39, 61,
];

export function lineBreaksIn(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}

/** Every row, the empty ones too. */
export function* parseRows(pieces: Iterable<string>, separator: string): Generator<Row, void> {
  const scanner = new Scanner(separator.charCodeAt(0));
  for (const piece of pieces) {
    if (!scanner.add(piece)) continue;
    for (let row = scanner.next(); row; row = scanner.next()) yield row;
  }
  scanner.end();
  for (let row = scanner.next(); row; row = scanner.next()) yield row;
}

class Scanner {
  private text = '';
  private position = 0;
  private line = 1;
  private ended = false;
  /** How much text must be waiting before an unfinished row is worth scanning again. */
  private wanted = 0;
  /** Whether a NUL is somewhere in the text that is waiting. */
  private hasNul = false;

  constructor(private readonly separator: number) {}

  /** Tells whether to look for rows now. */
  add(piece: string): boolean {
    // Joining makes one flat string, which is quicker to scan than the rope that + makes.
    const rest = this.text.slice(this.position);
    this.text = piece.length > rest.length ? [rest, piece].join('') : rest + piece;
    this.position = 0;
    this.hasNul ||= piece.includes('\0');
    return this.text.length >= this.wanted;
  }

  end(): void {
    this.ended = true;
  }

  /** Null, if the row goes on in text that is yet to come. */
  next(): Row | null {
    const { text, separator, position: start } = this;
    const { length } = text;
    if (start >= length) return null;
    const cells: string[] = [];
    let malformed = -1;
    let breaks = 0;
    let at = start;
    for (;;) {
      while (at < length && this.isPadding(text.charCodeAt(at))) at++;
      const from = at;
      let close = -1;
      if (at < length && text.charCodeAt(at) === quote) {
        close = closingQuote(text, at);
        if (close < 0) return this.awaitQuote(this.line + breaks);
        at = close + 1;
      }
      let code = 0;
      for (; at < length; at++) {
        code = text.charCodeAt(at);
        if (code === separator || code === lineFeed || code === carriageReturn) break;
      }
      if (at === length && !this.ended) return this.awaitRest();

      let cell: string;
      if (close < 0) {
        cell = trimmed(text.slice(from, at));
      } else {
        cell = text.slice(from + 1, close);
        const inside = lineBreaksIn(cell);
        if (at > close + 1 && text.slice(close + 1, at).trim() !== '') {
          // The quote that seemed to close it opens a cell of a later row.
          if (inside > 0) throw unclosedQuote(this.line + breaks);
          if (malformed < 0) malformed = cells.length;
          cell = text.slice(from, at);
        } else if (cell.includes('"')) cell = cell.replaceAll('""', '"');
        breaks += inside;
      }
      const first = cell === '' ? 0 : cell.charCodeAt(0);
      cells.push(first === apostrophe || first === equals ? unguardFormula(cell) : cell);
      if (at === length || code !== separator) break;
      if (cells.length > maxColumns) throw this.tooLarge(`${maxColumns} cells`);
      at++;
    }

    // A carriage return at the end of a piece may be half of a CRLF.
    if (at + 1 >= length && !this.ended) return this.awaitRest();
    const hasLineEnd = at < length;
    const row = { line: this.line, cells, text: text.slice(start, at), malformed, hasLineEnd };
    if (at - start > maxRowLength) throw this.tooLarge();
    if (this.hasNul && row.text.includes('\0')) throw nulCharacter(row);
    const isCrLf = text.charCodeAt(at) === carriageReturn && text.charCodeAt(at + 1) === lineFeed;
    this.position = at + (isCrLf ? 2 : 1);
    this.line += breaks + 1;
    return row;
  }

  private isPadding(code: number): boolean {
    return (code === space || code === tab) && code !== this.separator;
  }

  private awaitQuote(line: number): null {
    if (this.ended) throw unclosedQuote(line);
    return this.awaitRest();
  }

  private awaitRest(): null {
    const waiting = this.text.length - this.position;
    if (waiting > maxRowLength + 1) throw this.tooLarge();
    this.wanted = Math.min(waiting * 2, maxRowLength);
    return null;
  }

  private tooLarge(limit = `${maxRowLength / 1e6} million characters`): CsvError {
    return new CsvError({
      line: this.line,
      message: `The row is too large: the limit is ${limit}.`,
      remedy: 'Look there for a quote that is never closed.',
    });
  }
}

function closingQuote(text: string, open: number): number {
  let at = text.indexOf('"', open + 1);
  while (at >= 0 && text.charCodeAt(at + 1) === quote) at = text.indexOf('"', at + 2);
  return at;
}

/** Most cells start and end with plain ASCII, and need no closer look. */
function trimmed(cell: string): string {
  if (cell === '') return cell;
  const first = cell.charCodeAt(0);
  const last = cell.charCodeAt(cell.length - 1);
  return first > space && first < 0x7f && last > space && last < 0x7f ? cell : cell.trim();
}

function unclosedQuote(line: number): CsvError {
  return new CsvError({
    line,
    message: 'A quote is opened and never closed.',
    remedy: 'Close it, and write any quote inside a quoted cell twice.',
  });
}

function nulCharacter({ line, text }: Row): CsvError {
  return new CsvError({
    line: line + lineBreaksIn(text.slice(0, text.indexOf('\0'))),
    message: 'There is a NUL byte, so this is a binary or damaged file.',
    remedy: 'Save the file again as "CSV UTF-8".',
  });
}

/** `""` alone is how writers tell a row of empty cells from an empty line. */
export function isBlank({ cells, text }: Row): boolean {
  for (const cell of cells) if (cell !== '') return false;
  return !/^""[^"]*$/.test(text);
}
