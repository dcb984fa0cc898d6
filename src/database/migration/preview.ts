/** Says what a migration would do, from a read-only transaction. */
import type { ClientBase } from 'pg';
import type { Database } from '../connection.ts';
import { previewIndexes, withIndexReport } from '../indexes/index.ts';
import type { Refusal } from '../schema/change.ts';
import { repairIndex } from '../schema/invalid-indexes.ts';
import { brokenChecks, countValues, type Storage } from '../schema/preconditions.ts';
import { desiredStateOf, type Deployment } from './deployment.ts';
import { explained } from './explain.ts';
import { withMigrationLock } from './lock.ts';
import { changesOf, stagesOf } from './online/index.ts';
import type { MigrationOptions } from './options.ts';
import { reportOf, type MigrationReport } from './report.ts';
import { planMigration, type MigrationPlan } from './plan.ts';
import { slowStatementNotices } from './warnings.ts';

export interface MigrationPreview extends MigrationReport {
  /** The reasons for which the migration would fail. */
  readonly refusals: readonly Refusal[];
}

export function previewMigration(
  database: Database,
  deployment: Deployment,
  options: MigrationOptions = {},
): Promise<MigrationPreview> {
  return withPlan(database, deployment, options, async (client, plan) => {
    const { schema, relations, scripts, checks } = plan;
    const online = options.online === true && !plan.isNew;
    const { changes, refusals } = online ? await inSteps(plan) : await inOneTransaction(plan);
    const notices = [
      ...plan.notices,
      ...(await slowStatementNotices(client, schema, plan, online)),
    ];
    // What scripts would do is not known without running them.
    if (scripts.length > 0 && refusals.length === 0) {
      for (const { problem } of await brokenChecks({ client, schema, relations }, checks)) {
        notices.push(`${problem} The migration will fail unless a script corrects that.`);
      }
    }
    const result = scripts.length === 0 ? plan : undefined;
    const report = reportOf({ ...plan, notices }, changes, options, result);
    return { ...withIndexReport(report, await previewIndexes(client, plan)), refusals };
  });
}

async function inOneTransaction({
  schema,
  changes,
  invalidIndexes,
  checks,
  refusals,
}: MigrationPlan) {
  const repairs = await Promise.all(invalidIndexes.map((index) => repairIndex(schema, index)));
  return { changes: [...changes, ...repairs, ...checks.map(({ change }) => change)], refusals };
}

async function inSteps(plan: MigrationPlan) {
  const stages = await stagesOf(plan);
  return {
    changes: await changesOf(plan, stages),
    refusals: [...plan.refusals, ...stages.refusals],
  };
}

function withPlan<T>(
  database: Database,
  deployment: Deployment,
  options: MigrationOptions,
  work: (client: ClientBase, plan: MigrationPlan) => Promise<T>,
): Promise<T> {
  const { schema } = database;
  const desired = desiredStateOf(deployment, schema);
  return explained(database, () =>
    withMigrationLock(database, options, async (client) =>
      work(client, await planMigration(client, schema, desired, options)),
    ),
  );
}

export interface PrunePreview {
  /** Each with the rows of its table, or the rows in which its column has a value. */
  readonly leftovers: readonly (Storage & { readonly rows: number })[];
  readonly notices: readonly string[];
}

/** What there will be to prune once the migration is done. It reads each orphan in full. */
export function previewPrune(
  database: Database,
  deployment: Deployment,
  options: MigrationOptions = {},
): Promise<PrunePreview> {
  return withPlan(database, deployment, options, async (client, plan) => {
    const { schema } = plan;
    const leftovers = [];
    for (const orphan of plan.orphans) {
      const table = plan.relations.get(orphan.table)?.name ?? orphan.table;
      leftovers.push({
        ...orphan,
        rows: await countValues({ client, schema }, { ...orphan, table }),
      });
    }
    return { leftovers, notices: plan.notices };
  });
}
