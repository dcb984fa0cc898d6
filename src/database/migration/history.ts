/** A row for each migration. That of an online one also says how far it has come. */
import type { ClientBase } from 'pg';
import type { Database } from '../connection.ts';
import { platformName } from '../target.ts';
import { recordTable } from './record.ts';
import { outdatedStores, storeVersions, type Store } from './stores.ts';

/** A store of its own, so that a release which does not know of it can still use the database. */
export const historyStore: Store = {
  name: 'history',
  steps: [
    `CREATE TABLE migration_history (
  id integer PRIMARY KEY,
  started_at timestamptz NOT NULL,
  finished_at timestamptz,
  hash text NOT NULL,
  online boolean NOT NULL,
  database_user text,
  changes json NOT NULL,
  scripts json NOT NULL,
  error text,
  progress json
)`,
  ],
};

/** Present once the scripts' transaction has been committed. */
export interface Progress {
  /** How many of the statements that are marked as online have been run. */
  readonly done: number;
  /** The key of the last row that the next of them has been run on. */
  readonly after?: readonly string[];
}

export interface HistoryEntry {
  readonly id: number;
  readonly startedAt: Date;
  readonly finishedAt: Date | null;
  /** An `unfinished` one is still running, or was interrupted. */
  readonly outcome: 'done' | 'failed' | 'unfinished';
  readonly hash: string;
  readonly online: boolean;
  /** Null for a migration that was made before the history was kept. */
  readonly user: string | null;
  readonly changes: readonly string[];
  readonly scripts: readonly string[];
  readonly error: string | null;
}

type Queryable = Pick<ClientBase, 'query'>;
type Versions = ReadonlyMap<string, number> | undefined;

function historyTable(schema: string): string {
  return platformName(schema, 'migration_history');
}

/** The latest first. */
export async function readHistory(
  { pool, schema }: Database,
  limit: number,
): Promise<HistoryEntry[]> {
  if (outdatedStores([historyStore], await storeVersions(pool, schema)).length > 0) return [];
  const { rows } = await pool.query<HistoryEntry>(
    `SELECT id, started_at AS "startedAt", finished_at AS "finishedAt",
       CASE WHEN finished_at IS NOT NULL THEN 'done' WHEN error IS NOT NULL THEN 'failed'
         ELSE 'unfinished' END AS outcome,
       hash, online, database_user AS user, changes, scripts, error
     FROM ${historyTable(schema)} ORDER BY id DESC LIMIT $1`,
    [limit],
  );
  return rows;
}

export async function wasMigratedTo(
  client: Queryable,
  schema: string,
  versions: Versions,
  hash: string,
) {
  if (!versions?.has(historyStore.name)) return false;
  const { rows } = await client.query(
    `SELECT FROM ${historyTable(schema)} WHERE hash = $1 AND finished_at IS NOT NULL LIMIT 1`,
    [hash],
  );
  return rows.length > 0;
}

/** The last migration, if it did not finish. */
export async function unfinishedMigration(client: Queryable, schema: string, versions: Versions) {
  if (!versions?.has(historyStore.name)) return undefined;
  const { rows } = await client.query<{ hash: string; progress: Progress | null }>(
    `SELECT hash, progress FROM (TABLE ${historyTable(schema)} ORDER BY id DESC LIMIT 1) AS last
     WHERE finished_at IS NULL`,
  );
  return rows[0];
}

/** `resumed` is as much of the progress that it `made` as the next migration can use. */
export function unfinishedNotice(made: Progress | null, resumed: Progress | null | undefined) {
  const last = 'The last migration was online, and did not finish.';
  if (resumed) return `${last} This one goes on from where it stopped.`;
  if (!made) return `${last} None of its scripts took effect.`;
  return `${last} This one cannot go on from there, because the app or the schema has changed or the scripts are forced. Its scripts run from the start, also on rows that a backfill has already written.`;
}

interface NewEntry extends Pick<HistoryEntry, 'hash' | 'online' | 'changes' | 'scripts'> {
  readonly progress?: Progress;
}

/** It comes before the new record, so that a last migration which the history lacks is kept too. */
export async function addToHistory(client: Queryable, schema: string, entry: NewEntry) {
  const table = historyTable(schema);
  const nextId = `(SELECT coalesce(max(id), 0) + 1 FROM ${table})`;
  await client.query(
    `INSERT INTO ${table} (id, started_at, finished_at, hash, online, changes, scripts)
     SELECT ${nextId}, migrated_at, migrated_at, hash, false, '[]', '[]' FROM ${recordTable(schema)} last
     WHERE hash <> '' AND NOT EXISTS (SELECT FROM ${table} WHERE hash = last.hash)`,
  );
  const { hash, online, changes, scripts, progress } = entry;
  await client.query(
    `INSERT INTO ${table} (id, started_at, hash, online, database_user, changes, scripts, progress)
     VALUES (${nextId}, now(), $1, $2, session_user, $3, $4, $5)`,
    [hash, online, JSON.stringify(changes), JSON.stringify(scripts), progress],
  );
}

/** The migration lock is held, so the last row is this run's own. */
async function updateLast(
  client: Queryable,
  schema: string,
  assignments: string,
  values: unknown[] = [],
) {
  const table = historyTable(schema);
  await client.query(
    `UPDATE ${table} SET ${assignments} WHERE id = (SELECT max(id) FROM ${table})`,
    values,
  );
}

export function recordProgress(client: Queryable, schema: string, progress: Progress) {
  return updateLast(client, schema, 'progress = $1', [progress]);
}

export function recordFailure(client: Queryable, schema: string, message: string) {
  return updateLast(client, schema, 'error = $1', [message]);
}

export function recordFinish(client: Queryable, schema: string) {
  return updateLast(client, schema, 'finished_at = clock_timestamp(), progress = NULL');
}

/** A schema that has been dropped takes its past with it. */
export async function forgetHistory(client: Queryable, schema: string): Promise<void> {
  await client.query(`DELETE FROM ${historyTable(schema)}; DELETE FROM ${recordTable(schema)}`);
}
