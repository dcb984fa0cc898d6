import { unicodeEdges } from './unicode-edges.ts';

export type Range = readonly [first: number, last: number];

/** A set of code points. Nothing is enumerated to build one, so Unicode's classes cost nothing. */
export interface CharacterSet {
  readonly has: (point: number) => boolean;
  /**
   * Every code point at which membership changes, in any order. It may include other code points.
   */
  readonly edges: () => readonly number[];
}

/** Which letters match their other case: none, `(?i)`, or `(?iu)`. */
export type Folding = 'none' | 'ascii' | 'unicode';

export const lastPoint = 0x10ffff;

export function range(first: number, last: number): CharacterSet {
  return { has: (point) => point >= first && point <= last, edges: () => [first, last + 1] };
}

/** The set that a text such as `a-z_` lists. */
export function listed(members: string): CharacterSet {
  return union(
    Array.from(members.matchAll(/(.)(?:-(.))?/gsu), ([, first = '', last = first]) =>
      range(pointOf(first), pointOf(last)),
    ),
  );
}

/** The members of a JavaScript character class, such as `\p{L}\p{Nd}`. */
export function unicodeSet(members: string): CharacterSet {
  const expression = new RegExp(`[${members}]`, 'u');
  return {
    has: (point) => expression.test(String.fromCodePoint(point)),
    edges: () => unicodeEdges(members),
  };
}

export function union(sets: readonly CharacterSet[]): CharacterSet {
  return { has: (point) => sets.some((set) => set.has(point)), edges: () => allEdges(sets) };
}

export function intersection(sets: readonly CharacterSet[]): CharacterSet {
  return { has: (point) => sets.every((set) => set.has(point)), edges: () => allEdges(sets) };
}

export function complement(set: CharacterSet): CharacterSet {
  return { has: (point) => !set.has(point), edges: set.edges };
}

function allEdges(sets: readonly CharacterSet[]): number[] {
  return sets.flatMap((set) => set.edges());
}

const asciiLetterEdges = Array.from({ length: 59 }, (_, i) => 0x41 + i);

/** The range, and whatever matches a member of it when case is ignored. */
export function foldedRange(first: number, last: number, folding: Folding): CharacterSet {
  const { has } = range(first, last);
  if (folding === 'none' || last < 0x41) return range(first, last);
  if (folding === 'ascii') {
    return {
      has: (point) => has(point) || (isAsciiLetter(point) && has(point ^ 0x20)),
      edges: () => [first, last + 1, ...asciiLetterEdges],
    };
  }
  const folded = fold(first, folding);
  return {
    has:
      first === last
        ? (point) => fold(point, folding) === folded
        : (point) => has(point) || has(upper(point)) || has(fold(point, folding)),
    edges: () => [first, last + 1, ...casedEdges()],
  };
}

/** Both sides of each character that has another case. */
function casedEdges(): number[] {
  return rangesOf(unicodeSet('\\p{Changes_When_Casemapped}')).flatMap(([first, last]) =>
    Array.from({ length: last - first + 2 }, (_, i) => first + i),
  );
}

/** The same code point for every case of one letter. */
export function fold(point: number, folding: Folding): number {
  if (folding === 'none') return point;
  if (folding === 'ascii' || point < 0x80) return isAsciiLetter(point) ? point | 0x20 : point;
  return pointOf(String.fromCodePoint(upper(point)).toLowerCase());
}

function upper(point: number): number {
  const text = String.fromCodePoint(point).toUpperCase();
  // The capital of ß is two letters, which one character of a pattern never matches.
  return text.length > (point > 0xffff ? 2 : 1) ? point : pointOf(text);
}

function isAsciiLetter(point: number): boolean {
  return (point | 0x20) >= 0x61 && (point | 0x20) <= 0x7a;
}

export function pointOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}

/** The members in order. */
export function rangesOf({ has, edges }: CharacterSet): Range[] {
  const ranges: Range[] = [];
  let first: number | undefined;
  const visit = (point: number): void => {
    if (point <= lastPoint && has(point)) first ??= point;
    else if (first !== undefined) {
      ranges.push([first, point - 1]);
      first = undefined;
    }
  };
  for (const point of Uint32Array.from(new Set([0, ...edges(), lastPoint + 1])).sort())
    visit(point);
  return ranges;
}

/** A set with a fast membership test: ASCII is precomputed, and other answers are cached. */
export interface Lookup {
  readonly ascii: Uint8Array;
  readonly has: (point: number) => boolean;
}

const maxCachedAnswers = 4096;

export function createLookup(set: CharacterSet): Lookup {
  const answers = new Map<number, boolean>();
  return {
    ascii: new Uint8Array(0x80).map((_, point) => Number(set.has(point))),
    has(point) {
      let answer = answers.get(point);
      if (answer === undefined) {
        if (answers.size >= maxCachedAnswers) answers.clear();
        answers.set(point, (answer = set.has(point)));
      }
      return answer;
    },
  };
}
