import { expect, test } from 'vitest';
import { Warnings } from '../../src/csv/warnings.ts';

test('lists the first warnings of each kind and column, and counts the others once', () => {
  const warnings = new Warnings();
  for (let pass = 0; pass < 2; pass++) {
    for (let line = 2; line < 30; line++) warnings.add('odd', { line, column: 'a', message: '' });
    warnings.add('odd', { line: 3, column: 'b', message: '' });
  }
  const listed = warnings.list();
  expect(listed.map(({ line }) => line)).toEqual([2, 3, 3, 4, 5, 6, 7, 8, 9, 10, 11]);
  expect(listed.at(-1)).toMatchObject({ column: 'a', more: 18 });
});
