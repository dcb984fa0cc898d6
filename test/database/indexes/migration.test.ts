import { expect, test, vi } from 'vitest';
import {
  isUpToDate,
  migrate,
  type MigrationOptions,
  previewMigration,
} from '../../../src/database/index.ts';
import { deploymentOf } from '../../../src/host/index.ts';
import { compileApp } from '../../support/app.ts';
import { testDatabase } from '../../support/database.ts';
import { failureOf, sqlIn } from '../migration/schema-under-test.ts';

const attributes = 'string code; int a; int b; int c; int d; int e; date day;';
const count = (selector: string) => `Sale:${selector}.length()`;
const byCode = 'Sale:equals(code, "x").first()';
const turnedOff = { 'helium.json': '{ "database": { "derivedIndexes": false } }' };

/** Each of `reads` is on a line of its own, from the second on. */
function release(reads: string[], files: Record<string, string> = {}, members = attributes) {
  const functions = reads.map((read, n) => `bool f${n}() { return ${read} == null; }`);
  const source = [`persistent object Sale { ${members} } unit Till;`, ...functions].join('\n');
  const compiled = compileApp({ 'App.mez': source, ...files });
  return deploymentOf(compiled, compiled.project.settings);
}

function schema() {
  const database = testDatabase();
  const sql = async (text: string) => (await database.pool.query(text)).rows;
  return {
    database,
    sql,
    migrate: (deployment: ReturnType<typeof release>, options: MigrationOptions = {}) =>
      migrate(database, deployment, { roles: false, ...options }),
    preview: (deployment: ReturnType<typeof release>) =>
      previewMigration(database, deployment, { roles: false }),
    /** The first columns of each valid derived index, from its name. */
    derived: async () =>
      (
        await sql(`SELECT substring(indexrelid::regclass::text FROM '__he_auto_sale_?(.*)_') AS keys
          FROM pg_index WHERE indrelid = 'sale'::regclass AND indisvalid ORDER BY 1`)
      ).flatMap(({ keys }) => keys ?? []),
  };
}

const descriptions = ({ changes }) => changes.map(({ description }) => description);

test('an index is explained, built and dropped, and is no change to the schema', async () => {
  const it = schema();
  const script = { 'sql-scripts/seed.sql': "INSERT INTO sale (code) VALUES ('x')" };
  await it.migrate(release([], script));
  const next = release([byCode], script);
  expect(await isUpToDate(it.database, next)).toBe(true);

  const preview = await it.preview(next);
  expect(preview).toMatchObject({ upToDate: true, scripts: [] });
  expect(preview.changes).toMatchObject([
    {
      description: 'Index Sale by code, for App.mez:2',
      sql: expect.stringMatching(/^CREATE INDEX CONCURRENTLY/),
      blocks: 'nothing',
      rows: 1,
    },
  ]);
  expect(await it.derived()).toEqual([]);

  expect(await it.migrate(next)).toMatchObject({ changes: preview.changes, scripts: [] });
  expect(await it.derived()).toEqual(['code']);
  expect(await it.preview(next)).toMatchObject({ upToDate: true, changes: [], drift: [] });

  for (const without of [release([], script), release([byCode], { ...script, ...turnedOff })]) {
    await it.migrate(next);
    expect(descriptions(await it.migrate(without))).toEqual([
      expect.stringMatching(/^Drop the derived/),
    ]);
    expect(await it.derived()).toEqual([]);
  }
  expect(await it.sql('SELECT code FROM sale')).toHaveLength(1);
});

test('needs that start alike share an index, and a table gets five at most', async () => {
  const it = schema();
  const both = count('and(equals(b, 1), equals(code, "x"))');
  const reads = [byCode, both, count('equals(code, "y")'), count('lessThan(day, Mez:today())')];
  const more = release([
    ...reads,
    ...['a', 'c', 'd', 'e'].map((name) => count(`equals(${name}, 1)`)),
  ]);
  const preview = await it.preview(more);
  const report = await it.migrate(more);
  expect(descriptions(report)).toEqual(descriptions(preview));
  expect(descriptions(report)).toContain(
    'Index Sale by code, b, for App.mez:3, App.mez:2, App.mez:4',
  );
  expect(await it.derived()).toEqual(['a', 'c', 'code_b', 'd', 'e']);
  expect(report.notices).toContainEqual(
    expect.stringContaining('none of Sale by day, for App.mez:5'),
  );
});

test("the user's own index takes the place of a derived one, if it serves", async () => {
  const it = schema();
  const next = release([
    byCode,
    count('lessThan(day, Mez:today())'),
    count('and(equals(a, 1), equals(b, 1))'),
  ]);
  await it.migrate(next);
  const dropped = async (definition: string) => {
    await it.sql(`CREATE ${definition.replace('ON', 'INDEX own ON sale')}`);
    const { changes } = await it.preview(next);
    await it.sql('DROP INDEX own');
    return changes.map(({ sql }) => /__he_auto_sale_(.*)_/.exec(sql)?.[1]).join();
  };
  for (const [definition, expected] of [
    ['ON (code, a)', 'code'],
    ['ON USING hash (code)', 'code'],
    ['UNIQUE ON (code) WHERE code IS NOT NULL', 'code'],
    ['ON (day DESC)', 'day'],
    ['ON (b, a)', 'a_b'],
    ['UNIQUE ON (b)', 'a_b'],
    ['ON (a, code)', ''],
    ['ON (lower(code))', ''],
    ['ON (code COLLATE "C")', ''],
    ['ON (code) WHERE a > 0', ''],
  ])
    expect([definition, await dropped(definition)]).toEqual([definition, expected]);
});

test('a build holds up no writer, and one that cannot finish fails nothing and is repeated', async () => {
  const it = schema();
  await it.migrate(release([]));
  const writer = await it.database.pool.connect();
  try {
    await writer.query("BEGIN; INSERT INTO sale (code) VALUES ('open')");
    const building = it.migrate(release([byCode]), { lockTimeoutSeconds: 1 });
    const unfinished = "SELECT FROM pg_index WHERE indrelid = 'sale'::regclass AND NOT indisvalid";
    await vi.waitUntil(async () => (await it.sql(unfinished)).length > 0, { timeout: 20_000 });
    await it.sql("SET LOCAL lock_timeout = 50; INSERT INTO sale (code) VALUES ('other')");
    expect(await building).toMatchObject({
      changes: [],
      warnings: [expect.stringContaining('did not end')],
    });
  } finally {
    writer.release(true);
  }
  expect(await it.preview(release([byCode]))).toMatchObject({ upToDate: true, drift: [] });
  await it.migrate(release([byCode]));
  expect(await it.derived()).toEqual(['code']);
});

test('an indexed attribute can be renamed, and converted as the refusal says', async () => {
  const it = schema();
  await it.migrate(release([byCode], {}, 'string code;'));
  await it.sql("INSERT INTO sale (code) VALUES ('7')");
  const renames = [{ object: 'Sale', from: 'code', to: 'tag' }];
  await it.migrate(release([count('equals(tag, "7")')], {}, 'string tag;'), { renames });
  expect(await it.derived()).toEqual(['tag']);

  const converted = release([count('equals(tag, 7)')], {}, 'int tag;');
  await it.sql(sqlIn(await failureOf(it.migrate(converted))));
  await it.migrate(converted);
  expect(await it.derived()).toEqual(['tag']);
  expect(await it.sql('SELECT tag FROM sale')).toEqual([{ tag: 7 }]);
});

test('an indexed int can be widened online, and is then indexed again', async () => {
  const it = schema();
  await it.migrate(release([count('equals(a, 7)')], {}, 'int a;'));
  await it.sql('INSERT INTO sale (a) SELECT generate_series(1, 11000)');
  const report = await it.migrate(release([count('equals(a, 7)')], {}, 'bigint a;'), {
    online: true,
  });
  expect(descriptions(report).join()).toContain('copy the values in batches');
  expect(await it.derived()).toEqual(['a']);
});

test.each([
  ['a view', "DROP TABLE sale; CREATE VIEW sale AS SELECT text 'x' AS code"],
  ['a column with a collation of its own', 'ALTER TABLE sale ALTER code TYPE text COLLATE "POSIX"'],
])('%s is left alone', async (_, script) => {
  const it = schema();
  const report = await it.migrate(
    release([byCode], { 'sql-scripts/own.sql': script }, 'string code;'),
  );
  expect(report.warnings.join()).not.toContain('derived');
  expect(await it.derived()).toEqual([]);
});

test('preventSchemaGeneration neither builds nor drops', async () => {
  const it = schema();
  await it.migrate(release([byCode]));
  await it.migrate(
    release([count('equals(a, 1)')], { 'helium.json': '{ "preventSchemaGeneration": true }' }),
  );
  expect(await it.derived()).toEqual(['code']);
});
