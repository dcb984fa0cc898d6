/**
 * What the formatter says about a file before any line is measured: its text, and where lines may
 * or must end. This is the document of Wadler's pretty-printer.
 */
export type Layout = string | readonly Layout[] | Line | Indent | Group | LineComment;

export interface Line {
  readonly kind: 'line';
  /** What it is in a group that fits on one line. Without this, it always ends the line. */
  readonly flat: string | undefined;
}

export interface Indent {
  readonly kind: 'indent';
  readonly columns: number;
  readonly content: Layout;
}

/** If its content does not fit on the line, all of its own lines end; otherwise none does. */
export interface Group {
  readonly kind: 'group';
  readonly content: Layout;
}

/** A comment after code, which is no reason to break that code. Its lines start in one column. */
export interface LineComment {
  readonly kind: 'line-comment';
  readonly lines: readonly string[];
}

export const style = { width: 120, indent: 4 } as const;

export const line: Line = { kind: 'line', flat: ' ' };
export const softLine: Line = { kind: 'line', flat: '' };
export const hardLine: Line = { kind: 'line', flat: undefined };
export const blankLine: Layout = [hardLine, hardLine];

export function indent(content: Layout, columns: number = style.indent): Indent {
  return { kind: 'indent', columns, content };
}

export function group(...content: Layout[]): Group {
  return { kind: 'group', content };
}
