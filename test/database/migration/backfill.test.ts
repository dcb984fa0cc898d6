import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { formatMigration } from '../../../src/cli/migration-output.ts';
import { migrate, openDatabase } from '../../../src/database/index.ts';
import type { App } from './interference.ts';
import { deploymentOf, schemaUnderTest } from './schema-under-test.ts';

const model = { Visit: { n: 'int', r: 'int' } };
const marked = (statement: string, before = '') => ({
  online: true,
  scripts: { 'a.sql': `${before}\n-- helium: online\n${statement}` },
});

async function withVisits(rows: number) {
  const app = schemaUnderTest();
  await app.migrate(model);
  await app.sql(`INSERT INTO visit (n) SELECT generate_series(1, ${rows})`);
  return app;
}

const batchSizes = (app: App) =>
  app.values('SELECT count(*)::int FROM visit GROUP BY _tx_id_ ORDER BY _tx_id_');

describe('a backfill', () => {
  it('is refused if it reads its own table, and works as the refusal says to write it', async () => {
    const app = await withVisits(250);
    const helpers = [
      'CREATE OR REPLACE VIEW open AS SELECT n FROM visit WHERE r IS NULL;',
      'CREATE OR REPLACE VIEW lowest AS SELECT min(n) FROM open;',
      "CREATE OR REPLACE FUNCTION low() RETURNS int LANGUAGE sql AS 'SELECT min(n) FROM Visit';",
    ].join(' ');
    for (const [statement, through] of [
      ['UPDATE visit SET r = n - (SELECT min(n) FROM visit WHERE r IS NULL)', ''],
      ['DELETE FROM visit a USING visit b WHERE a.n = b.n + 1', ''],
      [`UPDATE visit SET r = b.n FROM ${app.schema}.visit b`, ''],
      ['UPDATE visit SET r = (TABLE lowest)', ' through the view lowest'],
      ['UPDATE visit SET r = low()', ' through the function low'],
    ]) {
      for (const online of [false, true]) {
        expect(await app.refusal(model, { ...marked(statement, helpers), online })).toMatchObject({
          message: expect.stringContaining(`it reads visit${through} as well`),
          remedy: expect.stringContaining('CREATE TABLE IF NOT EXISTS visit_before'),
          place: { line: 3 },
        });
      }
    }
    await app.migrate(
      model,
      marked(
        'UPDATE visit SET r = abs(n) - (TABLE visit_before) WHERE r IS NULL',
        'CREATE TABLE IF NOT EXISTS visit_before AS SELECT min(n) FROM visit;',
      ),
    );
    expect(await app.values('SELECT count(*)::int FROM visit WHERE r = n - 1')).toEqual([250]);
  });

  it('grows its batches however far away the server is', async () => {
    const app = await withVisits(1500);
    const far = openDatabase(app.database);
    onTestFinished(far.close);
    far.pool.on('connect', (client) => {
      const query = client.query.bind(client) as (...given: unknown[]) => unknown;
      const delayed = (text: unknown, ...rest: unknown[]) =>
        String(text).startsWith('UPDATE visit')
          ? sleep(100).then(() => query(text, ...rest))
          : query(text, ...rest);
      Object.assign(client, { query: delayed });
    });
    const run = marked('UPDATE visit SET r = n');
    await migrate(far, deploymentOf(model, run), run);
    expect(Math.max(...((await batchSizes(app)) as number[]))).toBeGreaterThan(100);
  });

  it('keeps to a floor when a statement is slow whatever its rows', async () => {
    const app = await withVisits(300);
    await app.migrate(model, marked('UPDATE visit SET r = (SELECT 1 FROM pg_sleep(0.1))'));
    expect(await batchSizes(app)).toEqual([100, 100, 100]);
  });

  it('is listed while it is unfinished, and said to start again if the scripts change', async () => {
    const app = await withVisits(1);
    const run = marked('UPDATE visit SET r = 1 / (n - 1)');
    await app.refusal(model, run);
    const changed = await app.preview(model, { scripts: { ...run.scripts, 'b.sql': '' } });
    expect(changed.notices).toEqual([expect.stringContaining('run from the start')]);
    const listed = '1 statement marked as online:\n  sql-scripts/a.sql:3';
    expect(formatMigration(await app.preview(model, run), 'planned')).toContain(listed);
    await app.sql('UPDATE visit SET n = 2');
    const said = formatMigration(await app.migrate(model, run), 'done');
    expect(said).toContain(`Finished ${listed}`);
    expect(said).toContain('goes on from where it stopped');
  });
});
