import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Store } from '../../database/index.ts';

/**
 * graphile-worker's migrations, as a step of ours. Its own runner commits after each, so it could
 * not be part of a migration that is all or nothing. Its table of those applied is kept as it would.
 */
function graphileMigrations(first: number, last: number) {
  return (platform: string): string => {
    const { resolve } = createRequire(import.meta.url);
    const numbers = Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
    const migrations = numbers.map((number) => {
      const file = resolve(`graphile-worker/sql/${String(number).padStart(6, '0')}.sql`);
      const sql = readFileSync(file, 'utf8').replaceAll(':GRAPHILE_WORKER_SCHEMA', platform);
      return `${sql}\nINSERT INTO migrations (id, breaking) VALUES (${number}, ${String(sql.startsWith('--! breaking'))});`;
    });
    return migrations.join('\n');
  };
}

/** The queue lives in the platform schema, so whatever drops that drops the queue. */
export const queueStore: Store = {
  name: 'queue',
  steps: [
    `CREATE TABLE migrations (
  id integer PRIMARY KEY,
  ts timestamptz NOT NULL DEFAULT now(),
  breaking boolean NOT NULL DEFAULT false
);
CREATE TABLE queue_workers (
  id text PRIMARY KEY,
  machine text NOT NULL,
  pid integer NOT NULL,
  birth_mark text,
  seen_at timestamptz NOT NULL DEFAULT now()
)`,
    graphileMigrations(1, 19),
  ],
};
