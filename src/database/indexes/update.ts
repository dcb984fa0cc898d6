/** Builds and drops derived indexes. It follows a migration, which no failure here undoes or fails. */
import type { ClientBase } from 'pg';
import { qualifiedName } from '../../model/index.ts';
import type { Database } from '../connection.ts';
import type { Deployment } from '../migration/deployment.ts';
import { buildIndex, OnlineSession } from '../migration/online/index.ts';
import type { MigrationOptions } from '../migration/options.ts';
import type { MigrationPlan } from '../migration/plan.ts';
import { type MigrationReport, reported, type ReportedChange } from '../migration/report.ts';
import { measureTables } from '../migration/table-sizes.ts';
import { lostLock } from '../migration/transaction.ts';
import { readCatalogue } from '../schema/catalogue.ts';
import { type IndexStep, omissionNotices, stepsOf } from './changes.ts';
import { hasWork, planIndexes } from './plan.ts';

export interface IndexReport {
  readonly changes: ReportedChange[];
  readonly notices: string[];
  readonly warnings: string[];
}

/** `isNew` says that the schema has just been made, so that nothing can be using it. */
export async function updateIndexes(
  database: Database,
  deployment: Deployment,
  options: MigrationOptions = {},
  { isNew = false } = {},
): Promise<IndexReport> {
  const { pool, schema } = database;
  const report: IndexReport = { changes: [], notices: [], warnings: [] };
  try {
    if (!hasWork(await planIndexes(pool, schema, deployment))) return report;
    await OnlineSession.with(database, { ...options, online: true }, async (session) => {
      // Another process may have done the work while this one waited for the lock.
      const { steps, changes, notices } = await session.transaction(({ client }) =>
        planSteps(client, schema, deployment, { isNew }),
      );
      report.notices.push(...notices);
      if (isNew) {
        await session.transaction((transaction) => transaction.apply(steps));
        report.changes.push(...changes);
        return;
      }
      for (const [position, step] of steps.entries()) {
        options.onProgress?.({ phase: 'online', detail: step.description });
        await take(session, step, steps.slice(position + 1));
        report.changes.push(...changes.slice(position, position + 1));
      }
    });
  } catch (error) {
    report.warnings.push(
      `The derived indexes are not up to date: ${reasonOf(error)}. The app runs without them, and "helium migrate" tries again.`,
    );
  }
  return report;
}

async function take(session: OnlineSession, step: IndexStep, later: readonly IndexStep[]) {
  const { action, table, name, sql } = step;
  if (action === 'drop') return session.outsideTransaction(sql);
  const relation = qualifiedName(session.schema, table);
  await buildIndex(session, { relation, name, sql });
  // The planner knows nothing of an indexed expression until its table is next analysed.
  if (!later.some((next) => next.action === 'build' && next.table === table))
    await session.outsideTransaction(`ANALYZE ${relation}`);
}

function reasonOf(error: unknown): string {
  if (lostLock(error)) return 'a transaction that was open did not end in time';
  const [reason = ''] = (error instanceof Error ? error.message : String(error)).split('\n');
  return reason.replace(/\.$/, '');
}

/** What `updateIndexes` would do after the migration. */
export async function previewIndexes(
  client: ClientBase,
  plan: MigrationPlan,
): Promise<IndexReport> {
  const { schema, desired, isNew, upToDate, scripts } = plan;
  const { steps, changes, notices } = await planSteps(client, schema, desired, {
    isNew,
    beforeMigration: !upToDate,
  });
  if (upToDate && steps.length > 0)
    notices.push('Only derived indexes differ. The app runs as it is, so a check passes.');
  if (scripts.length > 0 && steps.some(({ action }) => action === 'build'))
    notices.push('A derived index is left out if the scripts make one that serves as well.');
  return { changes, notices, warnings: [] };
}

export function withIndexReport(report: MigrationReport, indexes: IndexReport): MigrationReport {
  return {
    ...report,
    changes: [...report.changes, ...indexes.changes],
    notices: [...report.notices, ...indexes.notices],
    warnings: [...report.warnings, ...indexes.warnings],
  };
}

async function planSteps(
  client: ClientBase,
  schema: string,
  deployment: Deployment,
  { isNew = false, beforeMigration = false },
) {
  const plan = await planIndexes(client, schema, deployment, { beforeMigration });
  const steps = stepsOf(schema, plan, !isNew);
  const notices = steps.length > 0 ? omissionNotices(plan) : [];
  if (steps.length === 0) return { steps, changes: [], notices };
  const { relations } = await readCatalogue(client, schema);
  const read = steps.flatMap(({ action, table }) => (action === 'build' && !isNew ? table : []));
  const sizes = await measureTables(client, schema, relations, read);
  const changes = steps.map((step) =>
    reported(step, { sizes: step.action === 'build' ? sizes : new Map() }),
  );
  return { steps, changes, notices };
}
