import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseProperties } from '../../src/compiler/translations/properties.ts';

const read = (text: string) => parseProperties(text).map(({ key, value }) => [key, value]);

test('keys end at a colon, an equals sign or a space, and comments are passed over', () => {
  expect(read('\uFEFFa=1\r\n # no\n!no\n\nb : 2 \rc 3\nd\ne==\\\n   f')).toEqual([
    ['a', '1'],
    ['b', '2 '],
    ['c', '3'],
    ['d', ''],
    ['e', '=f'],
  ]);
});

test('any keys and values can be written with escapes and read back', () => {
  const escape = (text: string) =>
    text.replace(/[^a-z]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const text = fc.string({ unit: 'binary' });
  const entries = fc.array(fc.tuple(text.filter(Boolean), text));
  fc.assert(
    fc.property(
      entries,
      fc.constantFrom('=', ' : ', '\t'),
      fc.constantFrom('\n', '\r\n', '\r'),
      (all, separator, end) => {
        expect(read(all.map((entry) => entry.map(escape).join(separator)).join(end))).toEqual(all);
      },
    ),
    { seed: 3 },
  );
});
