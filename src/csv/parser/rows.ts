/**
 * Text to rows. The usual libraries do not tell which cells were quoted, nor on which physical line
 * a row starts, and both are needed here.
 */
import { unguardFormula } from '../formulas.ts';
import {
  lineBreaksIn,
  maxColumns,
  maxRowLength,
  nulCharacter,
  type Row,
  tooLarge,
  unclosedQuote,
} from './row.ts';

const [tab, lineFeed, carriageReturn, space, quote, apostrophe, equals] = [
  9, 10, 13, 32, 34, 39, 61,
];

/** A `tidied` cell loses its padding and its guard against formulas. An `exact` one loses only its quotes. */
export type CellForm = 'tidied' | 'exact' | 'written';

/** Every row, the empty ones too. */
export function* parseRows(
  pieces: Iterable<string>,
  separator: string,
  form: CellForm = 'tidied',
): Generator<Row, void> {
  const scanner = new Scanner(separator.charCodeAt(0), form);
  for (const piece of pieces) {
    if (!scanner.add(piece)) continue;
    for (let row = scanner.next(); row; row = scanner.next()) yield row;
  }
  scanner.end();
  for (let row = scanner.next(); row; row = scanner.next()) yield row;
}

/** A row's cells with their quotes and space. */
export function writtenCells({ text }: Row, separator: string): string[] {
  const scanner = new Scanner(separator.charCodeAt(0), 'written');
  scanner.add(text);
  scanner.end();
  return scanner.next()?.cells ?? [];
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

  constructor(
    private readonly separator: number,
    private readonly form: CellForm,
  ) {}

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
    const isTidied = this.form === 'tidied';
    const cells: string[] = [];
    let malformed = -1;
    let breaks = 0;
    let at = start;
    for (;;) {
      const edge = at;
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
      if (isTidied)
        cells.push(first === apostrophe || first === equals ? unguardFormula(cell) : cell);
      else cells.push(this.form === 'exact' && close >= 0 ? cell : text.slice(edge, at));
      if (at === length || code !== separator) break;
      if (cells.length > maxColumns) throw tooLarge(this.line, `${maxColumns} cells`);
      at++;
    }

    // A carriage return at the end of a piece may be half of a CRLF.
    if (at + 1 >= length && !this.ended) return this.awaitRest();
    const hasLineEnd = at < length;
    const row = { line: this.line, cells, text: text.slice(start, at), malformed, hasLineEnd };
    if (at - start > maxRowLength) throw tooLarge(this.line);
    if (this.hasNul && row.text.includes('\0')) throw nulCharacter(row);
    const isCrLf = text.charCodeAt(at) === carriageReturn && text.charCodeAt(at + 1) === lineFeed;
    this.position = at + (isCrLf ? 2 : 1);
    this.line += breaks + 1;
    return breaks > 0 ? { spansLines: true, ...row } : row;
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
    if (waiting > maxRowLength + 1) throw tooLarge(this.line);
    this.wanted = Math.min(waiting * 2, maxRowLength);
    return null;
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
