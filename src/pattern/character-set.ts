export type Range = readonly [first: number, last: number];

/** A set of code points. Nothing is enumerated to build one, so Unicode's classes cost nothing. */
export interface CharacterSet {
  readonly has: (point: number) => boolean;
  /** The only code points at which membership can change, unless Unicode's tables decide. */
  readonly edges: readonly number[] | undefined;
}

/** Which letters match their other case: none, `(?i)`, or `(?iu)`. */
export type Folding = 'none' | 'ascii' | 'unicode';

export const lastPoint = 0x10ffff;

export function range(first: number, last: number): CharacterSet {
  return { has: (point) => point >= first && point <= last, edges: [first, last + 1] };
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
  return { has: (point) => expression.test(String.fromCodePoint(point)), edges: undefined };
}

export function union(sets: readonly CharacterSet[]): CharacterSet {
  return { has: (point) => sets.some((set) => set.has(point)), edges: allEdges(sets) };
}

export function intersection(sets: readonly CharacterSet[]): CharacterSet {
  return { has: (point) => sets.every((set) => set.has(point)), edges: allEdges(sets) };
}

export function complement(set: CharacterSet): CharacterSet {
  return { has: (point) => !set.has(point), edges: set.edges };
}

function allEdges(sets: readonly CharacterSet[]): number[] | undefined {
  return sets.every((set) => set.edges) ? sets.flatMap((set) => set.edges ?? []) : undefined;
}

const asciiLetterEdges = Array.from({ length: 59 }, (_, i) => 0x41 + i);

/** The range, and whatever matches a member of it when case is ignored. */
export function foldedRange(first: number, last: number, folding: Folding): CharacterSet {
  const { has } = range(first, last);
  if (folding === 'none' || last < 0x41) return range(first, last);
  if (folding === 'ascii') {
    return {
      has: (point) => has(point) || (isAsciiLetter(point) && has(point ^ 0x20)),
      edges: [first, last + 1, ...asciiLetterEdges],
    };
  }
  const folded = fold(first, folding);
  return {
    has:
      first === last
        ? (point) => fold(point, folding) === folded
        : (point) => has(point) || has(upper(point)) || has(fold(point, folding)),
    edges: undefined,
  };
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

/** The members in order. For a set that Unicode's tables decide, this asks about every code point. */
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
  if (edges) [0, ...edges].sort((a, b) => a - b).forEach(visit);
  else for (let point = 0; point <= lastPoint; point++) visit(point);
  visit(lastPoint + 1);
  return ranges;
}

/** A set made quick to ask: ASCII is worked out beforehand, and other answers are remembered. */
export interface Lookup {
  readonly ascii: Uint8Array;
  readonly has: (point: number) => boolean;
}

const answersKept = 4096;

export function createLookup(set: CharacterSet): Lookup {
  const answers = new Map<number, boolean>();
  return {
    ascii: new Uint8Array(0x80).map((_, point) => Number(set.has(point))),
    has(point) {
      let answer = answers.get(point);
      if (answer === undefined) {
        if (answers.size >= answersKept) answers.clear();
        answers.set(point, (answer = set.has(point)));
      }
      return answer;
    },
  };
}
