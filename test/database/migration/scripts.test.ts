import { describe, expect, it } from 'vitest';
import { scriptStatuses } from '../../../src/database/index.ts';
import { deploymentOf, schemaUnderTest } from './schema-under-test.ts';

const model = { Log: { line: 'string' } };
const log = (line: string) => `INSERT INTO log (line) VALUES ('${line}');`;
const lines = 'SELECT line FROM log ORDER BY _change_seq_';

describe('scripts', () => {
  it('run in order of path, by code point', async () => {
    const app = schemaUnderTest();
    const paths = [
      '10.sql',
      '9.sql',
      'B.sql',
      'a b.sql',
      'a.sql',
      'a/z.sql',
      'é.sql',
      '\uff5e.sql',
      '😀.sql',
    ];
    await app.migrate(model, {
      scripts: Object.fromEntries(paths.toReversed().map((path) => [path, log(path)])),
    });
    expect(await app.values(lines)).toEqual(paths);
  });

  it('name an invisible character that PostgreSQL takes for a letter', async () => {
    const app = schemaUnderTest();
    const harmless = `-- a\u00a0comment\n${log('a\u00a0text')}\n`;
    const odd = { 'a.sql': `${harmless}CREATE TABLE price (\u00a0name text);` };
    expect((await app.preview(model, { scripts: odd })).warnings).toEqual([
      expect.stringContaining('sql-scripts/a.sql:3: PostgreSQL reads <U+00A0>name as one name'),
    ]);
    const joined = { 'a.sql': `${harmless}\ufeffDELETE FROM log;` };
    expect((await app.refusal(model, { scripts: joined })).remedy).toContain('<U+FEFF>DELETE');
  });

  it('all run when any of them or the model changes, or by force, and otherwise none', async () => {
    const app = schemaUnderTest();
    const scripts = { 'a.sql': log('a'), 'b.sql': '' };
    const changed = { ...scripts, 'b.sql': '-- nothing yet', 'c.sql': ' \n' };
    const runs = async () => (await app.sql(lines)).length;
    await app.migrate(model, { scripts });
    await app.migrate(model, { scripts });
    expect(await runs()).toBe(1);
    const statuses = await scriptStatuses(
      app.database,
      deploymentOf(model, { scripts: changed }).scripts,
    );
    expect(statuses.map(({ status }) => status)).toEqual(['unchanged', 'changed', 'new']);
    await app.migrate(model, { scripts: changed });
    await app.migrate({ ...model, Nurse: {} }, { scripts: changed });
    await app.migrate({ ...model, Nurse: {} }, { scripts: changed, forceScripts: true });
    expect(await runs()).toBe(4);
  });

  it('do the same with a BOM and CRLF, and do not run again for them', async () => {
    const app = schemaUnderTest();
    const text = `-- two lines\n${log('one\ntwo')}\n`;
    await app.migrate(model, { scripts: { 'a.sql': `\uFEFF${text.replaceAll('\n', '\r\n')}` } });
    expect((await app.migrate(model, { scripts: { 'a.sql': text } })).upToDate).toBe(true);
    expect(await app.values(lines)).toEqual(['one\ntwo']);
  });

  it('may hold dollar quoting, comments, savepoints and functions, and pass on what they raise', async () => {
    const app = schemaUnderTest();
    const text = `
      DO $a$ BEGIN PERFORM 1; END $a$;
      /* COMMIT; /* nested; */ é */ ${log('a; SELECT 1; 😀')} -- COMMIT;
      CREATE FUNCTION twice(n int) RETURNS int BEGIN ATOMIC SELECT n; SELECT n * 2; END;
      SAVEPOINT s; ${log('undone')} ROLLBACK TO s; ANALYZE log;;
      SELECT twice(2) AS n INTO TEMP four;
      DROP TABLE IF EXISTS absent;
      DO $$ BEGIN RAISE NOTICE 'got %', (TABLE four); END $$`;
    expect((await app.migrate(model, { scripts: { 'a.sql': text } })).notices).toEqual([
      'sql-scripts/a.sql: got 4',
    ]);
    expect(await app.values(lines)).toEqual(['a; SELECT 1; 😀']);
  });

  it('cannot change the settings of the next script, or of the connection', async () => {
    const app = schemaUnderTest();
    await app.migrate(model, {
      scripts: {
        'a.sql': `SET search_path = ''; SET TimeZone = 'Asia/Tokyo'; SET ROLE ${app.schema}_reader`,
        'b.sql': log('b'),
      },
    });
    expect(app.database.pool.totalCount).toBe(1);
    expect(await app.sql("SELECT line, current_setting('TimeZone') AS zone FROM log")).toEqual([
      { line: 'b', zone: 'UTC' },
    ]);
  });
});

describe('a failing script', () => {
  const app = schemaUnderTest();

  it.each([
    [
      "/* 😀 */ INSERT INTO log (line) VALUES ('😀'); UPDATE log SET lien = 1;",
      1,
      61,
      'column "lien"',
    ],
    [`${log('é')}\r\n\r\n  -- next\r\n  INSERT INTO log (_id_) VALUES (NULL);`, 4, 3, 'not-null'],
    ["-- 😀\nINSERT INTO log ('😀') VALUS", 2, 18, 'syntax error'],
    ["\nDO $$ BEGIN\n  PERFORM 1;\n  RAISE 'stop';\nEND $$", 4, 3, 'stop'],
    ['DO $x$\nBEGIN\n  UPDATE log\n  SET lien = 1;\nEND $x$', 4, 7, 'column "lien"'],
    ['DO $$ BEGIN\n  PERFORM 1\nEND $$', 3, 5, 'syntax error'],
    ['\nDO $$ BEGIN\n COMMIT; END $$', 3, 2, 'invalid transaction termination'],
    [`${log('a')}\nDO $$ BEGIN\n${'x\n'.repeat(500)}`, 2, 4, 'unterminated dollar-quoted'],
    ['PREPARE one AS SELECT 1;\nEXECUTE one', 2, 1, 'returns rows'],
    [`${log('a')}\n\0 DROP TABLE log`, 2, 1, 'NUL'],
    ['\n\\i other.sql', 2, 1, 'syntax error'],
  ])(
    'names the line and column, and rolls everything back: %j',
    async (text, line, column, problem) => {
      const failure = await app.refusal(model, {
        scripts: { 'a.sql': log('first'), 'b/c.sql': text },
      });
      expect(failure.message).toContain(problem);
      expect(failure.message.length).toBeLessThan(400);
      expect(failure.place).toEqual({ file: 'sql-scripts/b/c.sql', line, column });
      expect(await app.values('SELECT to_regnamespace($1)', [app.schema])).toEqual([null]);
    },
  );

  it.each([
    ['SELECT 1', 'PERFORM'],
    ["SELECT __he_delete_table_or_view__('log')", 'PERFORM'],
    ['WITH a AS (DELETE FROM log RETURNING 1) TABLE a', 'returns rows'],
    ['UPDATE log SET line = line RETURNING *', 'RETURNING'],
    ['SHOW search_path', 'returns rows'],
    ['COMMIT', 'begin or end a transaction'],
    ['BEGIN', 'begin or end a transaction'],
    ['ROLLBACK AND CHAIN', 'begin or end a transaction'],
    ['CREATE INDEX CONCURRENTLY ON log (line)', 'Leave out CONCURRENTLY'],
    ['DROP INDEX CONCURRENTLY i', 'DROP INDEX CONCURRENTLY cannot'],
    ['REINDEX TABLE CONCURRENTLY log', 'REINDEX CONCURRENTLY cannot'],
    ['REINDEX SCHEMA s', 'REINDEX SCHEMA cannot'],
    ['ALTER TABLE a DETACH PARTITION b CONCURRENTLY', 'DETACH PARTITION'],
    ['VACUUM log', 'VACUUM cannot'],
    ['CREATE DATABASE d', 'CREATE DATABASE cannot'],
    ['COPY log FROM STDIN', 'csv-import'],
  ])(
    'is found before anything is applied, also in a dry run: %s',
    async (statement, explanation) => {
      const steps: unknown[] = [];
      const scripts = { 'a.sql': `${log('a')}\n  ${statement};` };
      const failure = await app.refusal(model, { scripts, onProgress: (step) => steps.push(step) });
      expect(`${failure.message} ${failure.remedy}`).toContain(explanation);
      expect(failure.place).toEqual({ file: 'sql-scripts/a.sql', line: 2, column: 3 });
      expect(steps).toEqual([]);
      await expect(app.preview(model, { scripts })).rejects.toThrow(failure.message);
    },
  );

  it.each([
    ['larger than 16 MiB', ' '.repeat(17 * 2 ** 20)],
    ['cannot be read', `DELETE FROM log WHERE ${'('.repeat(50_000)}true${')'.repeat(50_000)}`],
    ['cannot be read', `DELETE FROM log WHERE 0 = ${'1 + '.repeat(200_000)}1`],
  ])('is refused past a limit: %s', async (problem, text) => {
    expect((await app.refusal(model, { scripts: { 'a.sql': text } })).message).toContain(problem);
    expect((await app.preview(model, { scripts: { 'a.sql': log('a') } })).scripts).toHaveLength(1);
  });
});
