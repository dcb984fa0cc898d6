/** What happens to a migration from outside: other transactions, requests, and its own death. */
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { openDatabase, type Database } from '../../../src/database/index.ts';
import { schemaUnderTest } from './schema-under-test.ts';

export type App = ReturnType<typeof schemaUnderTest>;

export function another({ schema }: App, url: string): App {
  const database = openDatabase({ url, schema });
  onTestFinished(database.close);
  return schemaUnderTest(database);
}

/** A transaction that stays open until the test ends it. */
export async function transaction(app: App, sql: string) {
  const client = await app.database.pool.connect();
  onTestFinished(() => client.release(true));
  await client.query(`BEGIN; ${sql}`);
  return client;
}

/** Sends the statement over and over. `stop` gives how many succeeded, and the errors of the rest. */
export function traffic(app: App, sql: string) {
  const tally = { done: 0, errors: [] as string[] };
  let stopped = false;
  const sending = (async () => {
    while (!stopped) {
      await app.sql(sql).then(
        () => tally.done++,
        (error) => tally.errors.push(error.message),
      );
      await sleep(5);
    }
  })();
  const stop = () => ((stopped = true), sending.then(() => tally));
  onTestFinished(async () => void (await stop()));
  return { tally, stop };
}

/**
 * Runs `work` until it is about to send its nth statement that would last, and then drops its
 * connections, as a kill does. Gives whether it came that far.
 */
export async function killedAt(
  nth: number,
  app: App,
  work: (database: Database) => Promise<unknown>,
): Promise<boolean> {
  const database = openDatabase(app.database);
  let count = 0;
  database.pool.on('connect', (client) => {
    const query = client.query.bind(client) as (...given: unknown[]) => unknown;
    let hasWritten = false;
    const counting = (text: unknown, ...rest: unknown[]) => {
      const sql = String(text);
      if (/^(CREATE|ALTER|DROP|INSERT|UPDATE|DELETE)/m.test(sql)) hasWritten = true;
      if ((sql === 'COMMIT' && hasWritten) || sql.includes('CONCURRENTLY')) {
        hasWritten = false;
        count++;
      }
      if (count >= nth) database.pool.sever();
      return query(text, ...rest);
    };
    Object.assign(client, { query: counting });
  });
  await work(database)
    .catch((error) => {
      if (count < nth) throw error;
    })
    .finally(database.close);
  return count >= nth;
}
