import type { Place } from '../../model/index.ts';

/** A decoded file under sql-scripts/. `path` is relative to the project, with `/`. */
export interface Script {
  readonly path: string;
  readonly text: string;
}

/** In the order in which they run, and the same whatever a checkout did to their line ends. */
export function normalised(scripts: readonly Script[]): Script[] {
  return scripts
    .map(({ path, text }) => ({ path, text: text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n') }))
    .sort((a, b) => Buffer.compare(Buffer.from(a.path), Buffer.from(b.path)));
}

export function placeAt({ path, text }: Script, offset: number): Place {
  const lines = text.slice(0, offset).split('\n');
  return { file: path, line: lines.length, column: Array.from(lines.at(-1) ?? '').length + 1 };
}

/** PostgreSQL counts positions in code points, and JavaScript in UTF-16 units. */
export function offsetOf(text: string, codePoints: number): number {
  let offset = 0;
  for (let seen = 0; seen < codePoints && offset < text.length; seen++) {
    offset += (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
  }
  return offset;
}
