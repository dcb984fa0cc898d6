/** Finds how a file sets apart the cells that hold separators, quotes and line breaks. */
import { quoted } from '../quoted.ts';
import { isReasonHeader } from '../reason-header.ts';
import type { Warnings } from '../warnings.ts';
import type { Text } from './encoding.ts';
import { parseEscapedRows } from './escaped-rows.ts';
import { isCopyHeader } from './exported.ts';
import type { Header } from './header.ts';
import { lineBreaksIn, type Row } from './row.ts';
import { parseRows } from './rows.ts';

export const quotings = ['standard', 'backslash', 'none'] as const;
export type Quoting = (typeof quotings)[number];

export type RowParser = (pieces: Iterable<string>) => Iterable<Row>;

export function rowParser(quoting: Quoting, separator: string, header: Row): RowParser {
  // Rejected rows are guarded against formulas, whatever their original was.
  const isCopy = isCopyHeader(header, separator) && !isReasonHeader(header.cells[0] ?? '');
  if (quoting === 'standard')
    return (pieces) => parseRows(pieces, separator, isCopy ? 'exact' : 'tidied');
  const backslashes = quoting === 'backslash';
  // The tab-separated text of MySQL and PostgreSQL encloses nothing, so its quotes are data.
  const quotes = backslashes && (separator !== '\t' || header.text.includes('"'));
  return (pieces) =>
    parseEscapedRows(pieces, separator, {
      backslashes,
      quotes,
      hasEmptyText: isCopy && backslashes,
    });
}

const drivePath = /(?<![\w\\])[A-Za-z]:\\\w\S/;

const meanings: Partial<Record<string, string>> = {
  ...{ t: 'a tab', n: 'a line break', r: 'a carriage return', b: 'a backspace', f: 'a form feed' },
  ...{
    v: 'a vertical tab',
    0: 'a NUL byte',
    Z: 'a control character',
    '\\': 'one backslash for two',
  },
};

/** What the backslashes of a whole file look like. */
interface Backslashes {
  /** Whether a cell is `\N` alone. */
  hasNull: boolean;
  /** Whether one stands before a quote inside a cell, where standard CSV cannot have it. */
  hasEscapedQuote: boolean;
  /** Whether one follows a drive's letter, where a writer of escapes would have doubled it. */
  hasPath: boolean;
  /** The first that would be read as an escape, other than `\N`. */
  first?: { readonly line: number; readonly text: string; readonly escaped: string };
}

/**
 * Backslashes are taken for escapes only if every one of them could be an escape, and something else
 * shows that the writer uses them. `C:\new\table` alone is therefore a path.
 */
export function findQuoting(text: Text, { separator, row }: Header, warnings?: Warnings): Quoting {
  const found = text.mayInclude('\\') ? surveyBackslashes(text, separator) : undefined;
  if (!found) return 'standard';
  const { hasEscapedQuote, hasPath, first } = found;
  // Databases write no byte-order mark, so after one `\N` is text that a spreadsheet has passed on.
  const hasNull = found.hasNull && !text.hasByteOrderMark;
  if (!first) return hasNull && separator === '\t' ? 'backslash' : 'standard';
  const areEscapes = (hasNull && (!hasPath || isCopyHeader(row, separator))) || hasEscapedQuote;
  const meaning = meanings[first.escaped] ?? 'the character after it';
  warnings?.add('backslashes', {
    line: first.line,
    message: areEscapes
      ? `The file's backslashes are read as escapes, so the first in ${quoted(first.text)} gives ${meaning}.`
      : `The file's backslashes are kept, though they may be escapes, as in ${quoted(first.text)}.`,
    withFlag: 'Say which with --quoting backslash or --quoting standard.',
  });
  return areEscapes ? 'backslash' : 'standard';
}

/** Gives nothing if some backslash cannot be an escape. */
function surveyBackslashes(text: Text, separator: string): Backslashes | undefined {
  const found: Backslashes = { hasNull: false, hasEscapedQuote: false, hasPath: false };
  const isEdge = (character: string) => character === separator || /^[\r\n]?$/.test(character);
  let line = 1;
  for (const lines of wholeLines(text)) {
    for (let at = lines.indexOf('\\'); at >= 0; at = lines.indexOf('\\', at + 2)) {
      const [escaped, next] = [lines.charAt(at + 1), lines.charAt(at + 2)];
      if (escaped === 'N') {
        if (!isEdge(lines.charAt(at - 1)) || !isEdge(next)) return undefined;
        found.hasNull = true;
        continue;
      }
      if (!isEdge(escaped) && !'\\"0bfnrtvZ'.includes(escaped)) return undefined;
      // Standard CSV doubles a quote, so there `\""` goes on, and `\"` ends its cell.
      const isDoubled = next === '"' && !isEdge(lines.charAt(at + 3));
      if (escaped === '"' && isDoubled) return undefined;
      if (escaped === '"' && next !== '"' && !isEdge(next) && isInQuotes(lines, at, separator)) {
        found.hasEscapedQuote = true;
      }
      found.hasPath ||= drivePath.test(lines.slice(Math.max(0, at - 3), at + 3));
      found.first ??= {
        line: line + lineBreaksIn(lines.slice(0, at)),
        text: cellAround(lines, at, separator),
        escaped,
      };
    }
    if (!found.first) line += lineBreaksIn(lines);
  }
  return found;
}

/** The part of its cell that is near a backslash. */
function cellAround(lines: string, at: number, separator: string): string {
  const cells = (text: string) => text.replaceAll(separator, '\n').split(/[\r\n]/);
  const before = cells(lines.slice(Math.max(0, at - 15), at)).at(-1) ?? '';
  return before + (cells(lines.slice(at, at + 25))[0] ?? '');
}

/** Whether the nearest quote before this place opens a cell. */
function isInQuotes(lines: string, at: number, separator: string): boolean {
  const quote = lines.lastIndexOf('"', at);
  return quote === 0 || (quote > 0 && `${separator}\r\n`.includes(lines.charAt(quote - 1)));
}

/** Pieces that end where a line does, unless the line is very long. */
function* wholeLines(text: Text): Generator<string> {
  let rest = '';
  for (const piece of text.pieces()) {
    const end = piece.lastIndexOf('\n') + 1 || (rest.length > 1e6 ? piece.length : 0);
    if (end > 0) yield rest + piece.slice(0, end);
    rest = (end > 0 ? '' : rest) + piece.slice(end);
  }
  yield rest;
}
