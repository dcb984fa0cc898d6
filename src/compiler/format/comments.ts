import { hardLine, type Layout, style } from './layout.ts';

/** How many columns a text takes from the start of a line. A tab reaches the next indentation. */
export function widthOf(text: string): number {
  const cells = text.split('\t');
  const last = cells.pop() ?? '';
  const toNextStop = (width: number) => width + style.indent - (width % style.indent);
  return cells.reduce((width, cell) => toNextStop(width + cell.length), 0) + last.length;
}

/** The width of the indentation with which some white space ends, if it starts a line. */
export function marginOf(space: string): number | undefined {
  const lineEnd = space.lastIndexOf('\n');
  return lineEnd < 0 ? undefined : widthOf(space.slice(lineEnd + 1));
}

/** How many lines some white space ends. More than two count as two, which is one blank line. */
export function lineEndsIn(space: string): number {
  const first = space.indexOf('\n');
  if (first < 0) return 0;
  return first === space.lastIndexOf('\n') ? 1 : 2;
}

export function withoutTrailingSpace(text: string): string {
  let end = text.length;
  while (text[end - 1] === ' ' || text[end - 1] === '\t') end--;
  return text.slice(0, end);
}

/**
 * A comment between delimiters. If it started a line at `margin`, its further lines move with the
 * first, so that a drawing or a piece of old code keeps its shape.
 */
export function blockComment(text: string, margin: number | undefined): Layout {
  const [first = '', ...rest] = text.split('\n').map(withoutTrailingSpace);
  const lines = rest.map((each) => {
    const words = each.replace(/^[ \t]+/, '');
    return { words, column: widthOf(each.slice(0, each.length - words.length)) };
  });
  if (margin === undefined || lines.some(({ words, column }) => words && column < margin)) {
    return [first, ...lines.map(({ words, column }) => ' '.repeat(column) + words)].join('\n');
  }
  return [
    first,
    lines.map(({ words, column }) => [hardLine, words && ' '.repeat(column - margin) + words]),
  ];
}
