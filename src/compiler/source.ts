export interface SourceFile {
  /** Relative to the project, with `/`. */
  readonly path: string;
  readonly text: string;
}

export interface Sources {
  /** Every `.mez`, `.vxml` and `.lang` file, and the `report.json` and `.jrxml` files of reports. */
  readonly files: readonly SourceFile[];
  /** The paths of images, templates and other files whose names alone matter to the compiler. */
  readonly assets: readonly string[];
}

/** Offsets into a file's text; the end is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Location {
  readonly source: SourceFile;
  readonly span: Span;
}

const lineStartsBySource = new WeakMap<SourceFile, number[]>();

function lineStarts(source: SourceFile): number[] {
  let starts = lineStartsBySource.get(source);
  if (!starts) {
    starts = [0];
    for (const { index, 0: lineEnd } of source.text.matchAll(/\r\n?|\n/g)) {
      starts.push(index + lineEnd.length);
    }
    lineStartsBySource.set(source, starts);
  }
  return starts;
}

/** The line of an offset, counting from 1. */
export function lineOf(source: SourceFile, offset: number): number {
  const starts = lineStarts(source);
  let low = 0;
  let high = starts.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((starts[middle] ?? 0) <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The line and column of an offset, counting from 1. */
export function positionOf(source: SourceFile, offset: number): { line: number; column: number } {
  const line = lineOf(source, offset);
  return { line, column: offset - (lineStarts(source)[line - 1] ?? 0) + 1 };
}

/** `file:line`, for a message that points at a second place. */
export function locationName({ source, span }: Location): string {
  return `${source.path}:${lineOf(source, span.start)}`;
}

/** A file's name without its folders and its extension. */
export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1).replace(/\.[^.]*$/, '');
}
