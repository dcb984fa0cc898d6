import { lexer, type TokenKind } from '../../syntax/lexer.ts';
import { lineEndsIn, marginOf, widthOf, withoutTrailingSpace } from '../comments.ts';
import { style } from '../layout.ts';

interface Spaced {
  /** As it is written. */
  readonly text: string;
  /** How many lines end just before it: 0, 1, or 2 for a blank line. */
  readonly lineEnds: number;
  /** Its column, if it starts a line. */
  readonly margin: number | undefined;
}

export interface Comment extends Spaced {
  /** The further lines of a `//` comment after a statement, which were written under its first. */
  readonly continuation: string[];
}

/** A token, with the comments between it and the token before. */
export interface Leaf extends Spaced {
  readonly kind: TokenKind;
  readonly comments: readonly Comment[];
}

/** An opening bracket of any kind, with all that it encloses. */
export interface Brackets extends Leaf {
  readonly inside: readonly Item[];
  readonly close: Leaf;
}

export type Item = Leaf | Brackets;

export const isBrackets = (item: Item | undefined): item is Brackets => !!item && 'close' in item;

const commentPattern = /\/\/[^\n]*|\/\*[^]*?\*\//g;

/** The tokens of a text without syntax errors. The last is `end`. */
export function leavesOf(text: string): Leaf[] {
  const next = lexer(text, () => undefined);
  const leaves: Leaf[] = [];
  for (let position = 0; leaves.at(-1)?.kind !== 'end';) {
    const { kind, start, end } = next();
    const between = text.slice(position, start);
    const comments: Comment[] = [];
    let from = 0;
    const spaced = (written: string, at: number): Spaced => {
      const space = between.slice(from, at);
      from = at + written.length;
      const margin = marginOf(position + at === space.length ? `\n${space}` : space);
      return { text: withoutTrailingSpace(written), lineEnds: lineEndsIn(space), margin };
    };
    for (const { 0: written, index } of between.matchAll(commentPattern)) {
      comments.push({ continuation: [], ...spaced(written, index) });
    }
    const leaf = { kind, comments, ...spaced(text.slice(start, end), between.length) };
    if (leaves.at(-1)?.kind === ';' && comments.length > 1) {
      joinContinuation(leaf, text, position + between.indexOf('/'));
    }
    leaves.push(leaf);
    position = end;
  }
  return leaves;
}

function joinContinuation(leaf: Leaf & { comments: Comment[] }, text: string, start: number): void {
  const [first, ...rest] = leaf.comments;
  if (!first?.text.startsWith('//') || first.lineEnds > 0) return;
  const column = widthOf(text.slice(text.lastIndexOf('\n', start) + 1, start));
  const nextMargin = leaf.margin ?? rest.findLast(({ lineEnds }) => lineEnds > 0)?.margin ?? 0;
  const least = Math.max(column, nextMargin + style.indent + 1);
  for (const { text: words, lineEnds, margin = 0 } of rest) {
    if (!words.startsWith('//') || lineEnds !== 1 || margin < least) break;
    first.continuation.push(words);
  }
  leaf.comments.splice(1, first.continuation.length);
}

/** Puts what is between each pair of brackets inside them. */
export function nest(leaves: readonly Leaf[]): Item[] {
  const open: { opening: Leaf; outside: Item[] }[] = [];
  let items: Item[] = [];
  for (const leaf of leaves) {
    const closed = [')', ']', '}'].includes(leaf.kind) ? open.pop() : undefined;
    if (closed) {
      closed.outside.push({ inside: items, close: leaf, ...closed.opening });
      items = closed.outside;
    } else if (['(', '[', '{'].includes(leaf.kind)) {
      open.push({ opening: leaf, outside: items });
      items = [];
    } else {
      items.push(leaf);
    }
  }
  return items;
}
