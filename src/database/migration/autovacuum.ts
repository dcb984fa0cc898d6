import pg from 'pg';
import type { Runner } from '../schema/query-runner.ts';
import { platformSchema } from '../target.ts';
import { migrationSettings } from './lock.ts';

/** Autovacuum's workers are the processes that have no user. */
const vacuumedTables = `
SELECT format('%I.%I', nspname, relname) AS name,
  (SELECT setting::int + 1000 FROM pg_settings WHERE name = 'deadlock_timeout') AS wait
FROM pg_locks JOIN pg_stat_activity USING (pid)
JOIN pg_class c ON c.oid = relation JOIN pg_namespace n ON n.oid = relnamespace
WHERE usesysid IS NULL AND datname = current_database() AND granted
  AND mode = 'ShareUpdateExclusiveLock' AND relkind = 'r' AND nspname = ANY ($1)`;

/**
 * An autovacuum yields only to a statement that has waited `deadlock_timeout` for it, which a short
 * try never does. So this waits that long, for a mode of lock behind which no read or write queues.
 */
export async function interruptAutovacuum(runner: Runner, schema: string): Promise<void> {
  const { rows } = await runner.client.query<{ name: string; wait: number }>(vacuumedTables, [
    [schema, platformSchema(schema)],
  ]);
  for (const { name, wait } of rows) {
    const lock = `${migrationSettings({ lockTimeoutSeconds: wait / 1000 })}; LOCK ${name} IN SHARE UPDATE EXCLUSIVE MODE`;
    // One that prevents wraparound does not yield, and may not be in the migration's way at all.
    await runner
      .transaction(() => runner.run(lock))
      .catch((error: unknown) => {
        if (!(error instanceof pg.DatabaseError)) throw error;
      });
  }
}
