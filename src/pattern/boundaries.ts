/** Java's rules for lines and words, in terms of simpler nodes that every back end has. */
import { complement, lastPoint, listed, range } from './character-set.ts';
import { verticalSpace, wordCharacters } from './named-sets.ts';
import type { Flags } from './scanner.ts';
import { character, choice, look, sequence, type Node } from './tree.ts';

export const textStart: Node = { kind: 'anchor', at: 'start' };
export const textEnd: Node = { kind: 'anchor', at: 'end' };

const oneOf = (members: string): Node => character(listed(members));

const terminators = (flags: Flags): string => (flags.has('d') ? '\n' : '\n\r\x85\u2028\u2029');

/** `.` */
export function anyCharacter(flags: Flags): Node {
  return character(flags.has('s') ? range(0, lastPoint) : complement(listed(terminators(flags))));
}

/** `\R` */
export function lineBreak(): Node {
  return choice([crlf(), oneOf(verticalSpace)]);
}

/** `^` */
export function lineStart(flags: Flags): Node {
  if (!flags.has('m')) return textStart;
  const afterTerminator = sequence([look('<=', oneOf(terminators(flags))), ...outsideCrlf(flags)]);
  return sequence([choice([textStart, afterTerminator]), look('!', textEnd)]);
}

/** `$` */
export function lineEnd(flags: Flags): Node {
  if (!flags.has('m')) return lastLineEnd(flags);
  return choice([textEnd, sequence([look('=', oneOf(terminators(flags))), ...outsideCrlf(flags)])]);
}

/** `\Z`: the end of the text, or just before a terminator that ends it. */
export function lastLineEnd(flags: Flags): Node {
  const terminator = choice([...(flags.has('d') ? [] : [crlf()]), oneOf(terminators(flags))]);
  return choice([
    textEnd,
    sequence([look('=', sequence([terminator, textEnd])), ...outsideCrlf(flags)]),
  ]);
}

/** `\b`, or `\B` when negated. */
export function wordBoundary(flags: Flags, negated: boolean): Node {
  const word = character(wordCharacters(flags));
  return choice([
    sequence([look('<=', word), look(negated ? '=' : '!', word)]),
    sequence([look('<!', word), look(negated ? '!' : '=', word)]),
  ]);
}

function crlf(): Node {
  return sequence([oneOf('\r'), oneOf('\n')]);
}

/** CR LF is one terminator, so no line starts or ends between the two. */
function outsideCrlf(flags: Flags): Node[] {
  return flags.has('d') ? [] : [look('!', sequence([look('<=', oneOf('\r')), oneOf('\n')]))];
}
