/**
 * Carries drift across a restore. Another server words definitions in its own way, so the last
 * migration's snapshot is taken again there, and made to differ just where the old one did.
 */
import type { ClientBase } from 'pg';
import { readRecord, recordStore, recordTable } from '../migration/record.ts';
import { outdatedStores, storeVersions } from '../migration/stores.ts';
import { readCatalogue } from '../schema/catalogue.ts';
import { driftBetween, snapshotOf, type Drift } from '../schema/drift.ts';
import { changedDigest, withoutReworded } from '../schema/reworded.ts';

async function storedSnapshot(client: ClientBase, schema: string) {
  const versions = await storeVersions(client, schema);
  // This refuses a record that a later release has written.
  outdatedStores([recordStore], versions);
  return (await readRecord(client, schema, versions))?.snapshot;
}

/** The drift that a restored copy is to show. An index that is not valid will be missing there. */
export async function readDrift(
  client: ClientBase,
  schema: string,
  server: number,
): Promise<Drift[]> {
  const snapshot = await storedSnapshot(client, schema);
  if (!snapshot) return [];
  const catalogue = await readCatalogue(client, schema);
  const definitions = new Map(
    [...catalogue.definitions].filter(
      ([label, text]) => !(label.startsWith('index ') && text.endsWith(' invalid')),
    ),
  );
  const drift = driftBetween(snapshot, snapshotOf({ ...catalogue, definitions }, server));
  return [
    ...(await withoutReworded(client, schema, drift, { table: recordTable(schema), snapshot })),
  ];
}

/** Gives whether the schema has ever been migrated. */
export async function restoreDrift(
  client: ClientBase,
  schema: string,
  server: number,
  drift: readonly Drift[],
): Promise<boolean> {
  if (!(await storedSnapshot(client, schema))) return false;
  const snapshot = snapshotOf(await readCatalogue(client, schema), server);
  const digests = new Map(Object.entries(snapshot.digests));
  for (const { label, was } of drift) {
    if (was === 'added') digests.delete(label);
    else digests.set(label, changedDigest);
  }
  await client.query(`UPDATE ${recordTable(schema)} SET snapshot = $1`, [
    JSON.stringify({ ...snapshot, digests: Object.fromEntries(digests) }),
  ]);
  return true;
}
