import stringWidth from 'fast-string-width';
import { printable } from './terminal.ts';

/** One line of source made safe to show, and where the carets go under it. */
export interface MarkedLine {
  readonly number: number;
  readonly text: string;
  /** Both in terminal columns. */
  readonly indent: number;
  readonly width: number;
}

interface Marked {
  readonly source: { readonly text: string };
  readonly span: { readonly start: number; readonly end: number };
  readonly line: number;
}

/** A longer line is cut down to the part around the mark. */
const maxLength = 120;
const maxLines = 4;

/** The lines that a span touches. Of many, only the first two and the last are kept. */
export function excerpt({ source: { text }, span, line }: Marked): MarkedLine[] {
  const from = span.start === 0 ? 0 : text.lastIndexOf('\n', span.start - 1) + 1;
  const end = Math.max(span.start, text[span.end - 1] === '\n' ? span.end - 1 : span.end);
  const to = text.indexOf('\n', end);
  const lines = text.slice(from, to === -1 ? undefined : to).split('\n');
  const last = lines.length - 1;
  const endColumn = (lines[last]?.length ?? 0) - ((to === -1 ? text.length : to) - end);

  return (lines.length > maxLines ? [0, 1, last] : [...lines.keys()]).map((index) => {
    const whole = lines[index] ?? '';
    const start = index === 0 ? span.start - from : whole.length - whole.trimStart().length;
    const marked = mark(whole, start, Math.max(start, index === last ? endColumn : whole.length));
    return { ...marked, number: line + index, width: Math.max(marked.width, index === 0 ? 1 : 0) };
  });
}

function mark(line: string, start: number, end: number): Omit<MarkedLine, 'number'> {
  const from = end <= maxLength ? 0 : betweenCharacters(line, Math.max(0, start - maxLength / 3));
  const to = betweenCharacters(line, from + maxLength);
  const upTo = (offset: number) =>
    expandTabs((from > 0 ? '…' : '') + printable(line.slice(from, Math.min(offset, to))));
  const indent = stringWidth(upTo(start));
  const text = upTo(to) + (to < line.length ? '…' : '');
  return { text, indent, width: stringWidth(upTo(end)) - indent };
}

/** Moves an offset out of the middle of a surrogate pair. */
function betweenCharacters(line: string, offset: number): number {
  return /[\udc00-\udfff]/.test(line.charAt(offset)) ? offset - 1 : offset;
}

function expandTabs(text: string): string {
  return text
    .split('\t')
    .reduce((done, part) => done + ' '.repeat(4 - (stringWidth(done) % 4)) + part);
}
