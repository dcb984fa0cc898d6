import { expect, test } from 'vitest';
import { csvRow } from '../../src/csv/index.ts';

test('quotes only the cells that need it', () => {
  expect(csvRow(['oak', null, 'a,b', 'a;b', 'say "hi"', 'two\nlines', ' edge'])).toBe(
    'oak,,"a,b","a;b","say ""hi""","two\nlines"," edge"\r\n',
  );
});

test.each(['=1+1', '+A1', '-2+3', '@SUM(A1)', ' =1', "'=1"])('keeps %j as text', (cell) => {
  expect(csvRow([cell])).toBe(`'${cell}\r\n`);
});

test('leaves signed numbers as numbers', () => {
  expect(csvRow(['-5', '+27', '-1.5e-7'])).toBe('-5,+27,-1.5e-7\r\n');
});

test('writes a row of empty cells so that it is not an empty line', () => {
  expect(csvRow([null])).toBe('""\r\n');
});
