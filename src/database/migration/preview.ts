/** Says what a migration would do, from a read-only transaction. */
import type { Database } from '../connection.ts';
import type { Refusal } from '../schema/change.ts';
import { brokenChecks, countValues, type Storage } from '../schema/preconditions.ts';
import { desiredStateOf, type Deployment } from './deployment.ts';
import { withMigrationLock } from './lock.ts';
import type { MigrationOptions } from './options.ts';
import { missingStorageNotices, reportOf, type MigrationReport } from './report.ts';
import { planMigration } from './plan.ts';
import { viewColumnWarnings } from './view-columns.ts';

export interface MigrationPreview extends MigrationReport {
  /** The reasons for which the migration would fail. */
  readonly refusals: readonly Refusal[];
}

export function previewMigration(
  database: Database,
  deployment: Deployment,
  options: MigrationOptions = {},
): Promise<MigrationPreview> {
  const { schema } = database;
  const desired = desiredStateOf(deployment, schema);
  return withMigrationLock(database, { ...options, readOnly: true }, async (client) => {
    const plan = await planMigration(client, schema, desired, options);
    const { relations, refusals, scripts, checks } = plan;
    const notices = [...plan.notices];
    // What scripts would do is not known without running them.
    if (scripts.length === 0) notices.push(...missingStorageNotices(desired, plan));
    else if (refusals.length === 0) {
      for (const { problem } of await brokenChecks({ client, schema, relations }, checks)) {
        notices.push(`${problem} The migration will fail unless a script corrects that.`);
      }
    }
    const warnings = scripts.length === 0 ? viewColumnWarnings(desired.layout, plan) : [];
    return { ...reportOf(plan, warnings), notices, refusals };
  });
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
  const { schema } = database;
  const desired = desiredStateOf(deployment, schema);
  return withMigrationLock(database, { ...options, readOnly: true }, async (client) => {
    const plan = await planMigration(client, schema, desired, options);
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
