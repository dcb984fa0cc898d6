import fc from 'fast-check';
import { expect, test } from 'vitest';
import { strings } from '../../../src/runtime/built-ins/strings.ts';
import { ProgramError } from '../../../src/runtime/program-error.ts';

test('a null part counts as empty', () => {
  expect(strings['String:concat']({}, ['a', null, 'b'])).toBe('ab');
  expect(strings['String:join']({}, ['a', null, 'b'], '-')).toBe('a--b');
});

test('substring includes both ends, and refuses an index outside the text', () => {
  const substring = (first: number, last: number) =>
    strings['String:substring']({}, 'harbour', first, last);
  expect([substring(1, 3), substring(6, 6), substring(7, 6)]).toEqual(['arb', 'r', '']);
  expect(() => substring(0, 7)).toThrow('characters 0 to 7 from a text of length 7');
  expect(() => substring(-1, 2)).toThrow(ProgramError);
  expect(() => substring(4, 2)).toThrow(ProgramError);
});

test('indexOf gives null for a part that is absent', () => {
  expect(strings['String:indexOf']({}, 'quay', 'q')).toBe(0);
  expect(strings['String:indexOf']({}, 'quay', 'Q')).toBeNull();
});

test('replaceAll treats no character as special', () => {
  expect(strings['String:replaceAll']({}, 'a.b.c', '.', '$&')).toBe('a$&b$&c');
});

test('the pattern functions take the text first', () => {
  expect(strings['String:split']({}, 'a|b|', '\\|')).toEqual(['a', 'b']);
  expect(strings['String:regexMatch']({}, 'pier 4', '\\d')).toBe(false);
  expect(strings['String:regexFind']({}, 'pier 4', '\\d')).toBe(true);
  expect(strings['String:regexReplaceFirst']({}, '1 2', '\\d', '#$0')).toBe('#1 2');
  expect(strings['String:regexReplaceAll']({}, '1 2', '\\d', '#$0')).toBe('#1 #2');
});

test('a program can catch a bad pattern or replacement', () => {
  const badPattern = () => strings['String:split']({}, 'a', '(');
  expect(badPattern).toThrow(ProgramError);
  expect(badPattern).toThrow('Cannot use the pattern "(": this "(" has no closing ")"');
  expect(() => strings['String:regexReplaceAll']({}, 'a', 'a', '$1')).toThrow(ProgramError);
});

test('urlEncode spares only letters, digits and . - * _', () => {
  expect(strings['String:urlEncode']({}, "a Z.-*_~!'=+é\n")).toBe(
    'a+Z.-*_%7E%21%27%3D%2B%C3%A9%0A',
  );
});

test('urlDecode reverses urlEncode', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (text) => {
      expect(strings['String:urlDecode']({}, strings['String:urlEncode']({}, text))).toBe(text);
    }),
    { seed: 1 },
  );
});

test('urlDecode refuses a broken escape, and marks bytes that are not UTF-8', () => {
  expect(() => strings['String:urlDecode']({}, '100%')).toThrow('two hexadecimal digits');
  expect(strings['String:urlDecode']({}, 'é%e9')).toBe('é\ufffd');
});
