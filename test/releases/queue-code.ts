// The queue's functions and view are graphile-worker's code, so a dump leaves them out. They are
// made again from that package's migrations, as far as the dump says that those had been applied.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { ClientBase } from 'pg';

const platform = 'bakery__helium';
const scratch = 'queue_source';

export function withoutQueueCode(dump: string): string {
  const functions = /^CREATE FUNCTION bakery__helium\.(\w+_jobs?|\w+_workers)\([^]*?\$\$;\n\n/gm;
  return dump.replace(functions, '').replace(/^CREATE VIEW bakery__helium\.jobs [^]*?;\n\n/m, '');
}

export async function restoreQueueCode(client: ClientBase): Promise<void> {
  const { resolve } = createRequire(import.meta.url);
  const applied = await client.query(`SELECT id FROM ${platform}.migrations ORDER BY id`);
  await client.query(`BEGIN; CREATE SCHEMA ${scratch}`);
  for (const { id } of applied.rows) {
    const file = resolve(`graphile-worker/sql/${String(id).padStart(6, '0')}.sql`);
    await client.query(
      readFileSync(file, 'utf8').replaceAll(':GRAPHILE_WORKER_SCHEMA', `"${scratch}"`),
    );
  }
  const { rows } = await client.query(
    `SELECT pg_get_functiondef(oid) AS sql FROM pg_proc WHERE pronamespace = '${scratch}'::regnamespace
     UNION ALL SELECT 'CREATE VIEW ${scratch}.jobs AS ' || pg_get_viewdef('${scratch}.jobs'::regclass)`,
  );
  await client.query('ROLLBACK');
  for (const { sql } of rows) await client.query(sql.replaceAll(scratch, platform));
}
