// The small app whose database each release freezes, and what it takes to use that database again.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { openDatabase, roleNames } from '../../src/database/index.ts';
import { helium, startHelium } from '../support/cli.ts';
import { testDatabase } from '../support/database.ts';
import { tempProject } from '../support/project.ts';
import { eventually } from '../support/provider.ts';
import { Journey } from '../sync/support/journey.ts';

export const fixtures = join(import.meta.dirname, 'fixtures');
export const schemas = ['bakery', 'bakery__helium'];
export const baker = { mobile: '27825550101', password: 'crusty morning rolls' };
export const mill = { user: 'flour', password: 'stone ground' };
export const loaf = { name: 'Pão d’água', grams: 800 };
export const lateLoaf = 'Scone';

/** A dump names its schemas, so each of these has a database of its own. */
export async function bakery() {
  const { pool, url: shared, schema: name } = testDatabase();
  await pool.query(`CREATE DATABASE ${name}`);
  const url = Object.assign(new URL(shared), { pathname: name }).href;
  const database = openDatabase({ url, schema: 'bakery' });
  onTestFinished(async () => {
    await database.close();
    await pool.query(`DROP DATABASE ${name} WITH (FORCE)`);
    // Roles belong to the whole server, so the last database to go takes them.
    await pool.query(`DROP ROLE IF EXISTS ${roleNames('bakery').join()}`).catch(() => undefined);
  });

  const project = tempProject();
  cpSync(join(fixtures, 'app'), project.root, { recursive: true });
  const env = { DATABASE_URL: url, HELIUM_CREDENTIALS_KEY: '5a'.repeat(32) };
  const options = { cwd: project.root, env };

  async function run(...args: string[]) {
    const { code, stdout, json } = await helium([...args, '--json'], options);
    expect(code, stdout).toBe(0);
    return json;
  }

  return {
    database,
    run,
    /** Waits until that many payments are confirmed. */
    paid: (count: number) =>
      eventually(async () => {
        const confirmed = "SELECT FROM __payment_status_record__ WHERE status = 'Confirmed'";
        expect((await database.pool.query(confirmed)).rowCount).toBe(count);
      }),
    async serve() {
      const server = startHelium(['serve', '--port', '0'], options);
      const [origin] = await server.waitFor(/http:\/\/127\.0\.0\.1:\d+(?=\D)/);
      return { origin, stop: server.stop };
    },
    async journey() {
      const journey = await Journey.start({
        loaf: { name: 'text', grams: 'integer', photo: 'attachment', oven: '->oven' },
      });
      onTestFinished(() => journey.stop());
      const config = { workingDirectory: 'sync', journey: journey.config() };
      project.write({ 'journey.json': JSON.stringify(config) });
      return journey;
    },
  };
}

export type Bakery = Awaited<ReturnType<typeof bakery>>;
