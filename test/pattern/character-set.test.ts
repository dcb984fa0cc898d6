import { expect, test } from 'vitest';
import { rangesOf } from '../../src/pattern/character-set.ts';
import { parseCharacter } from '../../src/pattern/class-parser.ts';
import { Scanner } from '../../src/pattern/scanner.ts';

/** Every letter that has a case is below this. */
const limit = 0x20000;

test.each([
  ['', String.raw`[\p{L}&&[^\p{IsLatin}]]`],
  ['', String.raw`\p{Cs}`],
  ['', String.raw`\P{C}`],
  ['iu', 'k'],
  ['iu', '[à-ž𐐀]'],
])('under the flags %j, the ranges of %s hold its members and no others', (flags, written) => {
  const scanner = new Scanner(written);
  scanner.flags = new Set(flags);
  const set = parseCharacter(scanner);
  const listed = new Uint8Array(limit);
  for (const [first, last] of rangesOf(set)) listed.fill(1, first, last + 1);
  expect(listed.findIndex((isListed, point) => set.has(point) !== Boolean(isListed))).toBe(-1);
});
