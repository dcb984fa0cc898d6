/** Text to rows, for the files that do not quote as CSV does. */
import { csvCell, textCell } from '../writer.ts';
import {
  maxColumns,
  maxRowLength,
  nulCharacter,
  type Row,
  tooLarge,
  unclosedQuote,
} from './row.ts';

export interface EscapeRules {
  /** Whether a backslash escapes the next character, as it does for MySQL and PostgreSQL. */
  readonly backslashes: boolean;
  /** Whether quotes may enclose a cell. */
  readonly quotes: boolean;
  /** Whether an empty cell is empty text, since null is always `\N`. */
  readonly hasEmptyText?: boolean;
}

const escapes: Partial<Record<string, string>> = {
  ...{ 0: '\0', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', Z: '\x1a' },
};

/** Every row, the empty ones too. A cell of `\N` alone is empty. */
export function* parseEscapedRows(
  pieces: Iterable<string>,
  separator: string,
  rules: EscapeRules,
): Generator<Row, void> {
  const cellPattern = patternOfCell(separator, rules);
  let [text, line] = ['', 1];

  /** Takes the rows that are complete from the start of the text. */
  function* takeRows(ended: boolean): Generator<Row, void> {
    let [start, written] = [0, [] as string[]];
    cellPattern.lastIndex = 0;
    while (start < text.length) {
      const [, cell = '', end = ''] = cellPattern.exec(text) ?? [];
      const at = cellPattern.lastIndex;
      const isOpen = at === 0;
      if (isOpen && ended) throw unclosedQuote(line);
      if (isOpen || (at === text.length && !ended)) break;
      if (written.push(cell) > maxColumns) throw tooLarge(line, `${maxColumns} cells`);
      if (end === separator) continue;
      yield rowOf(written, line, end !== '', separator, rules);
      line += text.slice(start, at).match(/\r\n?|\n/g)?.length ?? 0;
      [start, written] = [at, []];
    }
    text = text.slice(start);
    if (text.length > maxRowLength) throw tooLarge(line);
  }

  for (const piece of pieces) {
    text += piece;
    yield* takeRows(false);
  }
  yield* takeRows(true);
}

/** A cell and what ends it. It does not match where a quote is opened and not closed. */
function patternOfCell(separator: string, { backslashes, quotes }: EscapeRules): RegExp {
  const between = `\\u${separator.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const runWithout = (characters: string, pair: string) =>
    `[^${characters}]*(?:(?:${pair})[^${characters}]*)*`;
  const bare = backslashes
    ? runWithout(`${between}\\r\\n\\\\`, '\\\\(?:[^]|$)')
    : `[^${between}\\r\\n]*`;
  const cell = quotes ? `"${runWithout('"\\\\', '\\\\[^]|""')}"|(?!")${bare}` : bare;
  return new RegExp(`(${cell})(${between}|\\r\\n?|\\n|$)`, 'y');
}

function rowOf(
  written: readonly string[],
  line: number,
  hasLineEnd: boolean,
  separator: string,
  rules: EscapeRules,
): Row {
  const cells = written.map((cell) => unescaped(cell, rules));
  const isText = (cell = '') =>
    cell === '' ? rules.hasEmptyText && written.length > 1 : rules.quotes && cell.startsWith('"');
  const respelt = cells.map((cell, at) =>
    isText(written[at]) ? textCell(cell) : csvCell(cell, separator),
  );
  const text = respelt.join(separator);
  const row = { line, cells, text, malformed: -1, hasLineEnd };
  if (text.includes('\0')) throw nulCharacter(row);
  return row;
}

function unescaped(written: string, { backslashes, quotes }: EscapeRules): string {
  if (!backslashes) return written.trim();
  if (written === '\\N') return '';
  const isQuoted = quotes && written.startsWith('"');
  return (isQuoted ? written.slice(1, -1) : written).replace(
    isQuoted ? /\\([^])|""/g : /\\([^])/g,
    (_, escaped: string | undefined = '"') => escapes[escaped] ?? escaped,
  );
}
