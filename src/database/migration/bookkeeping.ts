/** What both kinds of migration write about themselves. */
import type { ClientBase } from 'pg';
import { readCatalogue, type Catalogue } from '../schema/catalogue.ts';
import type { Change } from '../schema/change.ts';
import { snapshotOf } from '../schema/drift.ts';
import { extendManaged } from '../schema/managed.ts';
import { scriptDigests } from './deployment.ts';
import { addToHistory, forgetHistory, type Progress } from './history.ts';
import { scriptsToRun } from './pending-scripts.ts';
import type { MigrationPlan } from './plan.ts';
import { allowReplication, writeDataVersion, writeRecord } from './record.ts';

export async function recordStart(
  client: ClientBase,
  plan: MigrationPlan,
  changes: readonly Change[],
  online?: { readonly progress: Progress | undefined },
): Promise<void> {
  const { schema, desired } = plan;
  if (plan.isNew) await forgetHistory(client, schema);
  await addToHistory(client, schema, {
    hash: desired.hash,
    online: online !== undefined,
    changes: changes.map(({ description }) => description),
    scripts: scriptsToRun(plan).map(({ path }) => path),
    progress: online?.progress,
  });
}

/** From this on, the database is up to date. Gives the schema as it is left. */
export async function recordResult(client: ClientBase, plan: MigrationPlan): Promise<Catalogue> {
  const { schema, desired, managed, server } = plan;
  const { hash, layout, preventSchemaGeneration } = desired;
  const catalogue = await readCatalogue(client, schema);
  await allowReplication(client, schema);
  if (!preventSchemaGeneration) await writeDataVersion(client, schema, hash);
  await writeRecord(client, schema, {
    hash,
    scripts: scriptDigests(desired.scripts),
    history: preventSchemaGeneration ? managed : extendManaged(managed, layout, catalogue),
    snapshot: snapshotOf(catalogue, server),
  });
  return catalogue;
}
