/** What a database is migrated to, and whether it is there already. */
import type { ClientBase } from 'pg';
import type { Model } from '../../model/index.ts';
import type { Database } from '../connection.ts';
import { layoutOf, type Layout } from '../schema/layout.ts';
import { routinesOf } from '../schema/routines.ts';
import { digest } from '../schema/sql.ts';
import { normalised, type Script } from '../scripts/index.ts';
import { historyStore } from './history.ts';
import { readDataVersion, readRecord, recordStore, recordTable } from './record.ts';
import { outdatedStores, storeVersions, type Store } from './stores.ts';

export interface Deployment {
  readonly model: Model;
  readonly scripts: readonly Script[];
  readonly stores: readonly Store[];
  readonly preventSchemaGeneration?: boolean;
  /** Whether to meet the model's needs of indexes. They are no part of the hash. */
  readonly derivedIndexes?: boolean;
}

export interface DesiredState extends Deployment {
  readonly deployment: Deployment;
  readonly layout: Layout;
  /** Of the layout and the scripts. Stores have versions of their own, and rerun no script. */
  readonly hash: string;
}

export function desiredStateOf(deployment: Deployment, schema: string): DesiredState {
  const layout = layoutOf(deployment.model, schema);
  const scripts = normalised(deployment.scripts);
  // Sorted, because moving a declaration is no reason to run the scripts again.
  const unordered = (items: readonly unknown[]) => items.map((item) => JSON.stringify(item)).sort();
  const tables = layout.tables.map(({ name, subject, columns, elements }) => [
    name,
    subject,
    unordered(columns),
    unordered(elements),
  ]);
  const hash = digest([
    unordered(tables),
    unordered(layout.links),
    routinesOf(schema),
    scripts,
    deployment.preventSchemaGeneration ?? false,
  ]);
  return {
    ...deployment,
    deployment,
    scripts,
    stores: [recordStore, historyStore, ...deployment.stores],
    layout,
    hash,
  };
}

export function scriptDigests(scripts: readonly Script[]): Record<string, string> {
  return Object.fromEntries(scripts.map(({ path, text }) => [path, digest(text)]));
}

export async function hasDesiredHash(
  client: Pick<ClientBase, 'query'>,
  schema: string,
  desired: DesiredState,
  recordedHash: string | undefined,
): Promise<boolean> {
  if (recordedHash !== desired.hash) return false;
  return (
    desired.preventSchemaGeneration === true ||
    (await readDataVersion(client, schema)) === desired.hash
  );
}

/** Compares hashes and versions only: it takes no lock, and does not look for drift. */
export async function isUpToDate(
  { pool, schema }: Database,
  deployment: Deployment,
): Promise<boolean> {
  const desired = desiredStateOf(deployment, schema);
  if (outdatedStores(desired.stores, await storeVersions(pool, schema)).length > 0) return false;
  const { rows } = await pool.query<{ hash: string }>(`SELECT hash FROM ${recordTable(schema)}`);
  return hasDesiredHash(pool, schema, desired, rows[0]?.hash);
}

export interface ScriptStatus {
  readonly path: string;
  readonly status: 'new' | 'changed' | 'unchanged';
}

/** The scripts in the order in which they run, each compared with how it last ran. */
export async function scriptStatuses(
  { pool, schema }: Database,
  scripts: readonly Script[],
): Promise<ScriptStatus[]> {
  const versions = await storeVersions(pool, schema);
  outdatedStores([recordStore], versions);
  const last = (await readRecord(pool, schema, versions))?.scripts ?? {};
  return normalised(scripts).map(({ path, text }) => {
    if (!Object.hasOwn(last, path)) return { path, status: 'new' };
    return { path, status: last[path] === digest(text) ? 'unchanged' : 'changed' };
  });
}
