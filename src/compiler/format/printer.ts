import { type Layout, style } from './layout.ts';

interface Task {
  readonly layout: Layout;
  readonly margin: number;
  /** Whether it is in a group that fits on one line. */
  readonly flat: boolean;
}

const isList = (layout: Layout): layout is readonly Layout[] => Array.isArray(layout);

/** The text of a layout, or nothing as soon as it is longer than `maxLength`. */
export function print(whole: Layout, maxLength: number): string | undefined {
  const tasks: Task[] = [{ layout: whole, margin: 0, flat: false }];
  let output = '';
  let column = 0;
  /** The margin is written with the first text of a line, so that no line ends in spaces. */
  let atLineStart = true;

  const write = (text: string) => {
    if (text === '') return;
    output += atLineStart ? ' '.repeat(column) + text : text;
    atLineStart = false;
    column = columnAfter(text, column);
  };
  const endLine = (margin: number) => {
    output += '\n';
    atLineStart = true;
    column = margin;
  };

  for (let task = tasks.pop(); task; task = tasks.pop()) {
    const { layout, margin, flat } = task;
    if (typeof layout === 'string') {
      write(layout);
    } else if (isList(layout)) {
      for (const part of layout.toReversed()) tasks.push({ layout: part, margin, flat });
    } else if (layout.kind === 'indent') {
      tasks.push({ layout: layout.content, margin: margin + layout.columns, flat });
    } else if (layout.kind === 'group') {
      const { content } = layout;
      tasks.push({ layout: content, margin, flat: flat || fits(content, column, tasks) });
    } else if (layout.kind === 'line') {
      if (flat && layout.flat !== undefined) write(layout.flat);
      else endLine(margin);
    } else {
      // A line that started near the margin would be read as a comment of its own.
      const start = column + 1 > margin + style.indent ? column + 1 : margin;
      for (const [index, text] of layout.lines.entries()) {
        if (index > 0) endLine(start);
        write(index > 0 ? text : ` ${text}`);
        if (output.length > maxLength) return undefined;
      }
    }
    if (output.length > maxLength) return undefined;
  }
  return output;
}

function columnAfter(text: string, column: number): number {
  const lastLineEnd = text.lastIndexOf('\n');
  return lastLineEnd < 0 ? column + text.length : text.length - lastLineEnd - 1;
}

/**
 * Whether a group's content fits without a break, with all that follows it up to the first place
 * where the line may end. Of a text that has several lines, only the first and the last count.
 */
function fits(content: Layout, from: number, following: readonly Task[]): boolean {
  const pending = [content];
  let next = following.length;
  let column = from;
  for (;;) {
    const layout = pending.pop() ?? following[--next]?.layout;
    const inGroup = next === following.length;
    if (layout === undefined) return true;
    if (typeof layout === 'string') {
      const firstLineEnd = layout.indexOf('\n');
      if (column + (firstLineEnd < 0 ? layout.length : firstLineEnd) > style.width) return false;
      if (firstLineEnd >= 0 && !inGroup) return true;
      column = columnAfter(layout, column);
    } else if (isList(layout)) {
      for (const part of layout.toReversed()) pending.push(part);
    } else if (layout.kind === 'indent' || layout.kind === 'group') {
      pending.push(layout.content);
    } else if (layout.kind === 'line' && layout.flat !== undefined && inGroup) {
      column += layout.flat.length;
    } else {
      return !inGroup;
    }
  }
}
