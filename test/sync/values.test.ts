import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseJson, toJson } from '../../src/sync/journey/index.ts';
import { digestOf, toHelium, toJourney, type ValueKind } from '../../src/sync/mapping/index.ts';

const members = ['Sound', 'Half_Dead'];
const typeOf = (kind: ValueKind) => ({ kind, members: kind === 'enum' ? members : undefined });

describe('a value from Journey', () => {
  it.each<[ValueKind, unknown, string | null]>([
    ['int', ' 12 ', '12'],
    ['int', '1e3', '1000'],
    ['int', { key: true }, '1'],
    ['int', '', null],
    ['bigint', '9223372036854775807', '9223372036854775807'],
    ['decimal', '.5', '0.5'],
    ['bool', { key: 'Yes' }, 'true'],
    ['bool', 0, 'false'],
    ['string', 12.5, '12.5'],
    ['string', 'a\0b', 'ab'],
    ['string', [{ key: 'a' }, { key: 'b' }], '["a","b"]'],
    ['enum', { key: 'half-dead' }, 'Half_Dead'],
    ['enum', { key: 0, display: 'Sound' }, 'Sound'],
    ['date', '2024-03-01T01:00:00+02:00', '2024-02-29'],
    ['datetime', '2024-02-29', '2024-02-29T00:00:00.000Z'],
    ['jsonarray', '[1]', '[1]'],
  ])('becomes a %s from %j only by implicit conversion', (kind, given, expected) => {
    expect(toHelium(typeOf(kind), given, true)).toBe(expected);
    expect(() => toHelium(typeOf(kind), given, false)).toThrow('which is not');
  });

  it.each<[ValueKind, unknown]>([
    ['int', 2 ** 31],
    ['int', 1.5],
    ['int', '0x10'],
    ['decimal', '1,5'],
    ['decimal', '1e999'],
    ['bool', 'perhaps'],
    ['uuid', '123'],
    ['enum', 'Thriving'],
    ['date', '2023-02-29'],
    ['date', '01/02/2024'],
    ['datetime', '2024-01-01T25:00:00Z'],
    ['json', 'no'],
  ])('never becomes a %s from %j', (kind, given) => {
    expect(() => toHelium(typeOf(kind), given, true)).toThrow('which is not');
  });
});

describe('a value that goes to Journey and back', () => {
  const moments = fc
    .date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true })
    .map((date) => date.toISOString());

  it.each<[ValueKind, string, fc.Arbitrary<string>]>([
    ['string', 'text', fc.string({ unit: 'grapheme' })],
    ['int', 'integer', fc.integer().map(String)],
    ['bigint', 'integer', fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(String)],
    ['decimal', 'number', fc.double({ noNaN: true, noDefaultInfinity: true }).map(String)],
    ['bool', 'boolean', fc.boolean().map(String)],
    ['uuid', 'text', fc.uuid()],
    ['enum', 'single-choice', fc.constantFrom(...members)],
    ['date', 'date', moments.map((moment) => moment.slice(0, 10))],
    ['datetime', 'datetime', moments],
  ])('has the same digest, as a %s', (kind, type, texts) => {
    const digest = (value: string | null) => digestOf([{ column: 'value', kind }], { value });
    const property = fc.property(texts, (text) => {
      const sent = parseJson(toJson(toJourney(kind, { type }, text)));
      expect(digest(toHelium(typeOf(kind), sent, false))).toBe(digest(text));
      expect(digest(text)).not.toBe(digest(null));
    });
    fc.assert(property, { seed: 8 });
  });
});
