/** What an online migration records on its way, for a run that finds it unfinished. */
import type { ClientBase } from 'pg';
import type { Catalogue } from '../../schema/catalogue.ts';
import type { Change } from '../../schema/change.ts';
import { snapshotOf } from '../../schema/drift.ts';
import { extendManaged, nothingManaged, withAdditions } from '../../schema/managed.ts';
import { scriptDigests } from '../deployment.ts';
import { recordStart } from '../bookkeeping.ts';
import { recordProgress } from '../history.ts';
import type { MigrationPlan } from '../plan.ts';
import { writeRecord, type MigrationRecord } from '../record.ts';
import type { Stages } from './stages.ts';

/** The hash of a schema that is between two releases. */
const noRelease = '';

/** The last record, which also has the tables and columns that are about to be added. */
function interimRecord(
  { record, desired, server }: MigrationPlan,
  stages: Stages,
): MigrationRecord {
  const last = record ?? {
    hash: noRelease,
    scripts: {},
    history: nothingManaged,
    snapshot: { server, digests: {} },
  };
  const addsFirst = !desired.preventSchemaGeneration && stages.withScripts.length === 0;
  return addsFirst ? { ...last, history: withAdditions(last.history, desired.layout) } : last;
}

export async function recordIntent(
  client: ClientBase,
  plan: MigrationPlan,
  changes: readonly Change[],
  stages: Stages,
): Promise<void> {
  const progress =
    plan.progress ?? (plan.rerunsScripts ? undefined : { done: Number.MAX_SAFE_INTEGER });
  await recordStart(client, plan, changes, { progress });
  await writeRecord(client, plan.schema, interimRecord(plan, stages));
}

/** In the scripts' own transaction, so that the next run knows whether they have run. */
export async function recordScripts(
  client: ClientBase,
  plan: MigrationPlan,
  stages: Stages,
  catalogue: Catalogue,
): Promise<void> {
  const { schema, desired, managed, server } = plan;
  const renamed = { hash: noRelease, history: extendManaged(managed, desired.layout, catalogue) };
  await writeRecord(client, schema, {
    ...interimRecord(plan, stages),
    ...(stages.withScripts.length > 0 ? renamed : {}),
    scripts: scriptDigests(desired.scripts),
    snapshot: snapshotOf(catalogue, server),
  });
  await recordProgress(client, schema, plan.progress ?? { done: 0 });
}
