import fc from 'fast-check';
import { expect, test } from 'vitest';
import { comparisonsIn, resultNames, splitStatements } from '../../../src/model/index.ts';
import { testDatabase } from '../../support/database.ts';

const namesOf = (sql: string) => resultNames(splitStatements(sql)[0]);

test.for([
  ['select a, t.b, c as d, e f, "G", h as "I j" from t', 'a b d f g i j'],
  ['select count(*), sum(a)::int, a + 1, 2 from t', 'count sum ?column? ?column?'],
  ['with w as (select z from t) select distinct on (a) a, b as from from w', 'a from'],
  ['(select a from t) union select b from t', 'a'],
  ['select a is distinct from b as c, mode() within group (order by a) from t', 'c mode'],
  ['select * from t', undefined],
  ['select a, t.* from t', undefined],
  ['values (1) union select a from t', undefined],
])('%s', ([sql, names]) => {
  expect(namesOf(sql!)?.join(' ')).toBe(names);
});

const { number } = fc.letrec<{ number: string }>((tie) => ({
  number: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('a', 't.b', '"Big"', '1', '1.5', 'day', 'null::int', 'extract(day from at)'),
    fc
      .tuple(tie('number'), fc.constantFrom('+', '-', '*'), tie('number'))
      .map((parts) => parts.join(' ')),
    fc
      .tuple(
        fc.constantFrom(
          '(#)',
          '- #',
          'abs(#)',
          'pg_catalog.abs(#)',
          'coalesce(#, 0)',
          '#::int',
          '#::double precision',
          '#::numeric(9, 2)',
          'cast(# as int)',
          'case when a > 1 then 2 else # end',
          '(select # as inner_name)',
          '(array[#])[1]',
        ),
        tie('number'),
      )
      .map(([form, inner]) => form.replace('#', inner)),
  ),
}));

const item = fc
  .tuple(
    fc.constantFrom(
      ...Array<string>(6).fill('#'),
      'sum(#) over ()',
      'count(#) filter (where true) over w',
      '# is null',
      '# is not distinct from b',
      '# between a and b',
      '# in (1, 2)',
      'not # > b',
      '# > 1 and true',
      '(#)::text collate "C"',
      "# || 'x'",
      'trim((#)::text)',
      'at at time zone zone',
      'at::timestamp with time zone',
      "at + interval '1' day",
      "date '2026-01-01'",
      'current_date',
      'array[#]',
    ),
    number,
    fc.constantFrom('', '', ' total', ' as Total', ' "A,b"', ' as order', ' as day'),
  )
  .map(([form, inner, alias]) => form.replace('#', inner) + alias);

test('a name that is called certain is the one that PostgreSQL gives', async () => {
  const { pool } = testDatabase();
  const from = `from (select 1 a, 2 b, 3 "Big", 4 as day, now() as at, 'UTC' as zone) t window w as () limit 0`;
  let certain = 0;
  for (const items of fc.sample(fc.array(item, { minLength: 1, maxLength: 2 }), {
    seed: 11,
    numRuns: 600,
  })) {
    const sql = `select ${items.join(', ')} ${from}`;
    const names = namesOf(sql);
    if (!names) continue;
    certain++;
    const { fields } = await pool.query(sql);
    expect([sql, names]).toEqual([sql, fields.map(({ name }) => name.toLowerCase())]);
  }
  expect(certain).toBeGreaterThan(300);
});

test('any text can be read, and an argument that is found lies within its statement', () => {
  const words = `select from insert into values as at ? ? ( ) [ ] , = > + :: date between and in
    coalesce cast interval '1_day' 1 . with union date_trunc 'day' *`.split(/\s+/);
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...words), { minLength: 1, maxLength: 14 }), (parts) => {
      const [statement] = splitStatements(parts.join(' '));
      expect(resultNames(statement) ?? []).not.toContain(undefined);
      for (const [term] of comparisonsIn(statement)) {
        if (term.kind !== 'argument') continue;
        const places = [term.first, term.placeholder, term.last].map((token) =>
          statement.tokens.indexOf(token),
        );
        expect([0, ...places]).toEqual([0, ...places].toSorted((a, b) => a - b));
      }
    }),
    { seed: 11, numRuns: 3_000 },
  );
});

test('a statement that is nested very deeply is left unread', () => {
  const [statement] = splitStatements(`select ${'('.repeat(50_000)}at = ?${')'.repeat(50_000)}`);
  expect([resultNames(statement), comparisonsIn(statement)]).toEqual([undefined, []]);
});
