import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { dumpDatabase, restoreDatabase } from '../../../src/database/backup/index.ts';
import { helium } from '../../support/cli.ts';
import { filesIn } from '../../support/example.ts';
import { tempProject } from '../../support/project.ts';
import { temporaryServer } from '../../support/temporary-server.ts';
import { contentsOf, dumpPath, newDatabase } from './databases.ts';

/** A server that has none of the first one's roles. Give one of another version to try that. */
let server = process.env.HELIUM_TEST_OTHER_DATABASE_URL;
let stop: (() => Promise<void>) | undefined;

beforeAll(async () => {
  if (!server) ({ url: server, stop } = await temporaryServer());
});
afterAll(() => stop?.());

it('restores the example app equal, users and jobs included, as a user of another name', async () => {
  const project = tempProject(filesIn('examples/dairy'));
  const source = await newDatabase('dairy');
  const copy = await newDatabase('dairy', { server, owner: 'CREATEROLE' });
  const run = async ({ database }: typeof source, ...args: string[]) => {
    const flags = ['--schema', 'dairy', '--database-url', database.url, '--json'];
    const { json } = await helium([...args, ...flags], { cwd: project.root });
    expect(json).toMatchObject({ ok: true });
    return json;
  };
  await run(source, 'migrate');
  await run(source, 'invite', '--role', 'Manager', '--mobile', '27825550100');
  await source.sql(`SELECT dairy__helium.add_job('later', '{"a": 1}', 'lane')`);
  const original = await contentsOf(source.database);
  for (const table of ['delivery', 'dairy__helium.identities', 'dairy__helium.jobs'])
    expect(original.rows[table]).not.toHaveLength(0);

  const dumped = await run(source, 'db', 'dump', 'dairy.dump');
  expect(dumped).toMatchObject({ schemas: ['dairy', 'dairy__helium'], warnings: [] });
  expect(await run(copy, 'db', 'restore', 'dairy.dump')).toEqual(dumped);
  expect(await contentsOf(copy.database)).toEqual(original);
  expect(await run(copy, 'migrate', '--check')).toMatchObject({ changes: [], drift: [] });
});

it('takes all that a script can make to another server and back', async () => {
  const model = { Hive: { name: 'string', bees: 'int' } };
  const scripts = {
    'a.sql': "INSERT INTO hive (name, bees) VALUES ('North', 40000), ('South', 2)",
    'b.sql': readFileSync(join(import.meta.dirname, 'everything.sql'), 'utf8'),
  };
  const source = await newDatabase('apiary');
  await source.migrate(model, { scripts });
  const original = await contentsOf(source.database);
  expect(original.rows.a_total).toEqual(['{"bees": 40002}']);

  const path = dumpPath();
  let last = source;
  for (const options of [{ server, owner: 'CREATEROLE' }, {}]) {
    expect((await dumpDatabase(last.database, path)).warnings).toEqual([]);
    last = await newDatabase('apiary', options);
    expect((await restoreDatabase(last.database, path)).warnings).toEqual([]);
    expect(await contentsOf(last.database)).toEqual(original);
    expect(await last.preview(model, { scripts })).toMatchObject({ upToDate: true, drift: [] });
  }

  const asReader = (sql: string) => last.sql(`SET LOCAL ROLE apiary_reader; ${sql}`);
  await asReader('SELECT name FROM animal; SELECT 1 / (count(*) = 1)::int FROM scratch');
  await expect(asReader('SELECT legs FROM animal')).rejects.toThrow('permission denied');
  await expect(asReader('CALL feed()')).rejects.toThrow('permission denied');
  await expect(last.sql("INSERT INTO reading VALUES (3, 'calm')")).rejects.toThrow('fired');
  await last.sql('UPDATE animal SET legs = legs');
  expect(
    await last.sql('INSERT INTO "Odd ""Name"".x" DEFAULT VALUES RETURNING id, number, twice'),
  ).toEqual([{ id: 3, number: 102n, twice: 6 }]);
});
