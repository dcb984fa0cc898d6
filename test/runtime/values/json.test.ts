import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ProgramError } from '../../../src/runtime/program-error.ts';
import {
  jsonDepthLimit,
  jsonEqual,
  parseJson,
  writeJson,
  type JsonObject,
} from '../../../src/runtime/values/json.ts';
import { textsOf } from '../../support/patterns.ts';

test('numbers stay as written and keys stay in order', () => {
  const text = '{"b":5.0,"2":9223372036854775807,"1":[1E+2,-0],"__proto__":{"":null}}';
  expect(writeJson(parseJson(text))).toBe(text);
});

test('whatever JavaScript writes is read and written back', () => {
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: 'binary' }), (value) => {
      expect(writeJson(parseJson(JSON.stringify(value, null, '\t')))).toBe(JSON.stringify(value));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('damaged JSON is refused exactly when JSON.parse refuses it', () => {
  const damaged = fc
    .tuple(fc.json({ maxDepth: 2 }), fc.nat(), textsOf('{}[]",:\\0-.eu \n', 2))
    .map(([text, n, noise]) => {
      const at = n % text.length;
      return text.slice(0, at) + noise + text.slice(at + 1);
    });
  fc.assert(
    fc.property(damaged, (text) => {
      let expected;
      try {
        expected = JSON.parse(text);
      } catch {
        expect(() => parseJson(text)).toThrow(ProgramError);
        return;
      }
      expect(JSON.parse(writeJson(parseJson(text)))).toEqual(expected);
    }),
    { seed: 2, numRuns: 2000 },
  );
});

test.each([
  ['', 'line 1, column 1: expected a value, but it ends'],
  ['{\r\n "a": 1,\r\n}', 'line 3, column 1: expected a key in double quotes, but found "}"'],
  ['[1 2]', 'line 1, column 4: expected "," or "]", but found "2"'],
  ['{"a": True}', 'column 7: expected a value, but found "True"'],
  ['"a\nb"', 'column 3: expected a closing quote, but found "\\n"'],
  ['"C:\\dir"', 'column 4: unknown escape'],
  ['{} x', 'expected the end of the text'],
])('the error in %j names its place', (text, message) => {
  expect(() => parseJson(text)).toThrow(message);
});

test('nesting is read, written and compared up to the limit', () => {
  const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);
  const deepest = parseJson(nested(jsonDepthLimit));
  expect(writeJson(deepest)).toBe(nested(jsonDepthLimit));
  expect(jsonEqual(deepest, parseJson(nested(jsonDepthLimit)))).toBe(true);
  expect(() => parseJson(nested(jsonDepthLimit + 1))).toThrow('nested more than 500 deep');
  expect(() => writeJson([deepest])).toThrow(ProgramError);
});

test('a value that contains itself is an error to write or compare', () => {
  const loop = () => {
    const object: JsonObject = new Map();
    return object.set('self', object);
  };
  expect(() => writeJson(loop())).toThrow('contains itself');
  expect(() => jsonEqual(loop(), loop())).toThrow('contains itself');
});

test.each([
  ['{"a":1,"b":[2]}', '{"b":[2.0],"a":10e-1}', true],
  ['0', '-0.0', true],
  ['9007199254740993', '9007199254740992', false],
  ['1', '"1"', false],
  ['[1,2]', '[2,1]', false],
  ['{"a":null}', '{"b":null}', false],
  ['[]', '{}', false],
])('whether %s equals %s is %s', (a, b, same) => {
  expect(jsonEqual(parseJson(a), parseJson(b))).toBe(same);
});
