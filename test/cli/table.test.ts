import { stripVTControlCharacters } from 'node:util';
import { expect, it } from 'vitest';
import { formatTable } from '../../src/cli/table.ts';

it('aligns wide characters, and keeps each row on one line', () => {
  const table = formatTable(
    ['name', 'note'],
    [
      ['診療所', 'one\ntwo'],
      ['Zoë', '\x07'],
    ],
  );
  expect(stripVTControlCharacters(table).split('\n')).toEqual([
    'name    note',
    '──────  ───────',
    '診療所  one↵two',
    'Zoë     ␇',
  ]);
});
