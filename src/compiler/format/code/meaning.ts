import type { SourceFile } from '../../source.ts';
import { parseFile } from '../../syntax/index.ts';
import { leavesOf } from './tokens.ts';

const incidental = new Set(['start', 'end', 'startsLine', 'source', 'diagnostics']);

/** All that formatting must keep of a file: its tree, its tokens, and the comments between them. */
export function meaningOfCode(source: SourceFile): string {
  const tokens = leavesOf(source.text).map(({ text, comments }) => [
    comments
      .flatMap((comment) => [comment.text, ...comment.continuation])
      .map((comment) => comment.split('\n').map((each) => each.trim())),
    text,
  ]);
  return JSON.stringify([parseFile(source), tokens], (key, value: unknown) => {
    if (incidental.has(key)) return undefined;
    return typeof value === 'bigint' ? String(value) : value;
  });
}
