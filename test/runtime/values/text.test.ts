import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  codePointLength,
  compareText,
  parseUuid,
  quoted,
} from '../../../src/runtime/values/text.ts';
import { textsOf } from '../../support/patterns.ts';

const texts = textsOf('aZé\ud7ff\ue000\uffff😀𐀀', 4);

test('texts are ordered as their UTF-8 bytes are', () => {
  fc.assert(
    fc.property(texts, texts, (a, b) => {
      expect(compareText(a, b)).toBe(Buffer.compare(Buffer.from(a), Buffer.from(b)));
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('a surrogate pair counts as one character', () => {
  fc.assert(
    fc.property(texts, (text) => codePointLength(text) === [...text].length),
    { seed: 2 },
  );
});

test('a uuid is read in either case, and in its full form only', () => {
  const id = '0a1b2c3d-0000-4000-8000-00000000abcd';
  expect(parseUuid(id.toUpperCase())).toBe(id);
  for (const bad of ['', '1-1-1-1-1', `${id}\n`, id.replaceAll('-', '')]) {
    expect(parseUuid(bad)).toBeNull();
  }
});

test('a long text is cut for a message, but not through a character', () => {
  expect(quoted(`${'a'.repeat(59)}😀b`)).toBe(`"${'a'.repeat(59)}…"`);
});
