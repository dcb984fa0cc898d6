import { expect, test } from 'vitest';
import { json } from '../../../src/runtime/built-ins/json.ts';
import { parseJson } from '../../../src/runtime/values/json.ts';

test('an object is changed in place, and a null value is still there', () => {
  const object = parseJson('{"a":"x","b":true}');
  json['json.jsonPut']({}, object, '__proto__', null);
  json['json.jsonPut']({}, object, 'a', 'y');
  json['json.jsonRemove']({}, object, 'b');
  expect(json['json.jsonKeys']({}, object)).toEqual(['a', '__proto__']);
  expect(json['json.jsonGet']({}, object, 'a')).toBe('y');
  expect(json['json.jsonGet']({}, object, 'b')).toBeNull();
  expect(json['json.jsonContains']({}, object, '__proto__')).toBe(true);
  expect(json['json.jsonContains']({}, object, 'b')).toBe(false);
});

test('a value that is not an object is described in the error', () => {
  expect(() => json['json.jsonGet']({}, [], 'a')).toThrow(
    'jsonGet needs a JSON object, but this value is an array. Assign it to a json[]',
  );
  expect(() => json['json.jsonKeys']({}, 'a')).toThrow('this value is the text "a".');
});
