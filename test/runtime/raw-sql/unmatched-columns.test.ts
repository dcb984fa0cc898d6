import { beforeAll, expect, test } from 'vitest';
import { startApp, type TestApp } from '../../support/app.ts';

let app: TestApp;
beforeAll(async () => {
  app = await startApp(`object Row { int total; string note; }
    unit U; int run(string text) { Row[] rows = sql:query(text); return rows.length(); }`);
});

async function warningsOf(...statements: string[]) {
  app.log.length = 0;
  for (const text of statements) await app.call('U:run', text);
  return app.log.map(({ level, message }) => `${level} ${message}`);
}

test('a misspelt column is logged once, whatever values are joined into its statement', async () => {
  expect(
    await warningsOf('select 1 as totl', 'select 1 as totl', "select 'secret' as totl"),
  ).toEqual([
    'WARNING The query\'s column "totl" fills no attribute of Row: did you mean "total"? The query is: select … as totl',
  ]);
});

test('of the columns of a *, only one that is spelt like an attribute is logged', async () => {
  expect(await warningsOf('select * from (select 1 as total, 2 as other) t')).toEqual([]);
  expect(await warningsOf('select t.* from (select 1 as totals) t')).toHaveLength(1);
});

test('a spare column, or an attribute that is left out, is not logged', async () => {
  expect(await warningsOf("select 1 total, '' note, 2 spare", 'select 1 total')).toEqual([]);
});
