import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { migrateStores, type Database } from '../../src/database/index.ts';
import { readCatalogue } from '../../src/database/schema/catalogue.ts';
import { madeUpContactsStore } from '../../src/services/messaging/made-up-contacts.ts';
import { syncStore } from '../../src/sync/state/store.ts';
import { eventually, standIn } from '../support/provider.ts';
import { basic } from '../support/server.ts';
import { visitor } from '../support/users.ts';
import { baker, bakery, fixtures, lateLoaf, loaf, mill, schemas } from './bakery.ts';
import { freeze } from './freeze.ts';
import { restoreQueueCode } from './queue-code.ts';

const current = join(fixtures, `${manifest.version}.sql`);

if (!existsSync(current)) {
  it('freezes a database of this release', async () => {
    await expect(await freeze()).toMatchFileSnapshot(current);
  });
}

/** What a migration rewrites. */
const bookkeeping = ['__he_data_version__', 'last_migration', 'store_versions'];

async function rowsOf({ pool }: Database): Promise<Record<string, object[]>> {
  const { rows: tables } = await pool.query(
    `SELECT format('%I.%I', schemaname, tablename) AS name FROM pg_tables
     WHERE schemaname = ANY ($1) AND tablename <> ALL ($2)`,
    [schemas, bookkeeping],
  );
  const found: Record<string, object[]> = {};
  for (const { name } of tables) found[name] = (await pool.query(`TABLE ${name}`)).rows;
  return found;
}

async function structureOf(database: Database) {
  await migrateStores(database, [syncStore, madeUpContactsStore]);
  const client = await database.pool.connect();
  const catalogues = [];
  for (const schema of schemas)
    catalogues.push(Object.fromEntries((await readCatalogue(client, schema)).definitions));
  client.release();
  return catalogues;
}

let newStructure: ReturnType<typeof structureOf> | undefined;

async function structureWhenNew() {
  const { run, database } = await bakery();
  await run('migrate');
  return structureOf(database);
}

it.each(readdirSync(fixtures).filter((name) => name.endsWith('.sql')))(
  'opens %s with nothing lost',
  async (file) => {
    const dump = readFileSync(join(fixtures, file), 'utf8');
    const { database, run, serve, journey, paid } = await bakery();
    const client = await database.pool.connect();
    await client
      .query(dump)
      .then(() => restoreQueueCode(client))
      .finally(() => client.release(true));
    const before = await rowsOf(database);

    expect(await run('migrate')).toMatchObject({ drift: [], leftovers: [] });
    await run('migrate', '--check');
    expect(await structureOf(database)).toEqual(await (newStructure ??= structureWhenNew()));
    const after = await rowsOf(database);
    for (const [table, rows] of Object.entries(before)) {
      const kept = rows.map((row) => expect.objectContaining(row));
      expect(after[table], table).toEqual(expect.arrayContaining(kept));
    }

    // Equal rows are not enough: hashes, sealed secrets, jobs and positions must still mean the same.
    const backend = await journey();
    await run('sync', 'journey.json', '--once');
    expect(backend.operations.map(({ method }) => method)).toEqual(['delete']);

    await database.pool.query('INSERT INTO loaf (name) VALUES ($1)', [lateLoaf]);
    const { origin } = await serve();
    const browser = visitor(origin);
    await browser.signIn(baker);
    expect(await browser.isSignedIn()).toBe(true);

    const headers = { authorization: basic('till', /"till" is (.+)/.exec(dump)![1]) };
    const loaves = await fetch(`${origin}/rest/bakery/v1/loaves`, { headers });
    expect(await loaves.json()).toContainEqual(expect.objectContaining(loaf));

    const miller = await standIn(() => [200, {}]);
    const body = JSON.stringify({ url: miller.url });
    await fetch(`${origin}/rest/bakery/v1/orders`, { method: 'POST', headers, body });
    expect(miller.requests[0].headers.authorization).toBe(basic(mill.user, mill.password));

    await paid(2);

    // A message that was waiting is handled, in the conversation that was open. 0.1.0 had neither.
    const conversations = (before['bakery__helium.sms_conversations'] ?? []) as { id: string }[];
    await eventually(async () => {
      const orders = "SELECT value FROM __logging_log__ WHERE value LIKE 'Ordered%'";
      const { rows } = await database.pool.query(orders);
      expect(rows).toEqual(conversations.map(({ id }) => ({ value: `Ordered in ${id}` })));
    });
  },
);
