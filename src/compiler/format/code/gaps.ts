/**
 * What stands between two tokens. Every gap in a file goes through this module, and so does every
 * comment. A comment keeps its two neighbours, and whether it shares a line with each of them.
 */
import { blockComment } from '../comments.ts';
import { blankLine, hardLine, indent, type Layout, type Line } from '../layout.ts';
import type { Comment, Leaf } from './tokens.ts';

/** Whether a line ends anywhere between a token and the one before it. */
export function startsLine({ lineEnds, comments }: Leaf): boolean {
  return lineEnds > 0 || comments.some((comment) => comment.lineEnds > 0);
}

/** Whether comments hold a token on another line than the one before it. */
export function isHeldApart(leaf: Leaf): boolean {
  return leaf.comments.length > 0 && startsLine(leaf);
}

const spaceOf = (lineEnds: number): Layout => [' ', hardLine, blankLine][lineEnds] ?? blankLine;

/** A comment, and the space before it. */
function written({ text, lineEnds, margin, continuation }: Comment, before?: Layout): Layout {
  const isLine = text.startsWith('//');
  if (isLine && lineEnds === 0 && before === undefined) {
    return { kind: 'line-comment', lines: [text, ...continuation] };
  }
  return [before ?? spaceOf(lineEnds), isLine ? text : blockComment(text, margin)];
}

/** The comments before a token, with `lineEnd` for the first line that ends among them. */
function comments(leaf: Leaf, lineEnd?: Layout): Layout {
  const first = leaf.comments.findIndex(({ lineEnds }) => lineEnds > 0);
  return leaf.comments.map((each, index) => written(each, index === first ? lineEnd : undefined));
}

/** Before a token in the same statement. `separator` is what would stand there without comments. */
export function gap(leaf: Leaf, separator: '' | ' ' | Line): Layout {
  const [first, ...rest] = leaf.comments;
  if (!first) return separator;
  if (startsLine(leaf)) {
    const kept = [comments(leaf), spaceOf(leaf.lineEnds)];
    return typeof separator === 'string' ? indent(kept) : kept;
  }
  if (typeof separator === 'string') return [comments(leaf), /[,;]/.test(leaf.kind) ? '' : ' '];
  return [written(first, separator), rest.map((each) => written(each)), ' '];
}

/** Before an opening brace, or a word such as `else`: neither is indented if it starts a line. */
export function gapBeforeClause(leaf: Leaf): Layout {
  return [comments(leaf), isHeldApart(leaf) ? spaceOf(leaf.lineEnds) : ' '];
}

/**
 * Before what starts a line of its own. A blank line before it is kept, unless `lineEnd` says
 * what must stand there.
 */
export function gapBeforeLine(leaf: Leaf, lineEnd?: Layout): Layout {
  const endsAmongComments = leaf.comments.some(({ lineEnds }) => lineEnds > 0);
  const last = endsAmongComments ? undefined : lineEnd;
  return [
    comments(leaf, lineEnd),
    last ?? spaceOf(endsAmongComments ? leaf.lineEnds : Math.max(leaf.lineEnds, 1)),
  ];
}

/** Before a closing bracket, whose comments are indented like the content. */
export function gapBeforeClose(leaf: Leaf, separator: '' | Line, firstLineEnd?: Layout): Layout {
  return [indent(comments(leaf, firstLineEnd)), isHeldApart(leaf) ? hardLine : separator];
}

/** The comments with which a file starts. */
export function gapAtStart(leaf: Leaf): Layout {
  const [first, ...rest] = leaf.comments;
  if (!first) return '';
  const after = leaf.kind === 'end' ? hardLine : spaceOf(leaf.lineEnds);
  return [written(first, ''), rest.map((each) => written(each)), after];
}

/** The comments with which a file ends, and its last line end. */
export function gapAtEnd(end: Leaf): Layout {
  return [comments(end), hardLine];
}
