/** Applies a plan in one transaction: all or nothing. */
import { readCatalogue } from '../schema/catalogue.ts';
import { invalidIndexes, repairIndex } from '../schema/invalid-indexes.ts';
import { indexStatement, runStatement } from '../scripts/index.ts';
import { backfillKey } from './backfill-key.ts';
import { runBatch } from './backfill.ts';
import { refuseBroken, settleChecks, stillApplies } from './checks.ts';
import { recordResult, recordStart } from './bookkeeping.ts';
import { recordFinish } from './history.ts';
import type { MigrationOptions } from './options.ts';
import { onlineStatements, scriptsToRun } from './pending-scripts.ts';
import type { MigrationPlan } from './plan.ts';
import { reportOf, type MigrationReport } from './report.ts';
import type { SchemaTransaction } from './transaction.ts';

export async function applyPlan(
  transaction: SchemaTransaction,
  plan: MigrationPlan,
  options: MigrationOptions,
): Promise<MigrationReport> {
  const { runner, client, schema } = transaction;
  await transaction.apply(plan.changes, plan.relations);
  const notices = plan.notices.concat(await transaction.runScripts(scriptsToRun(plan)));
  for (const { after, ...marked } of onlineStatements(plan)) {
    if (marked.statement.writes)
      await runBatch(client, marked, await backfillKey(client, marked), after);
    else await runStatement(runner, marked, await indexStatement(marked.statement.sql));
  }

  const invalid = await invalidIndexes(transaction);
  const repairs = await Promise.all(invalid.map((index) => repairIndex(schema, index)));
  const isChanged = plan.checks.length + repairs.length > 0;
  const { relations } = isChanged ? await readCatalogue(client, schema) : plan;
  const checks = plan.checks.filter(({ change }) => stillApplies(change, relations));
  if (plan.progress) await settleChecks((work) => work(transaction), checks, plan.scripts, notices);
  else if (plan.scripts.length > 0) await refuseBroken(transaction, checks, notices);
  const last = [...repairs, ...checks.map(({ change }) => change)];
  await transaction.apply(last, relations, 'constraints');

  const changes = [...plan.changes, ...last];
  if (!plan.upToDate) {
    await recordStart(client, plan, changes);
    await recordFinish(client, schema);
  }
  const catalogue = await recordResult(client, plan);
  return reportOf({ ...plan, notices }, changes, options, catalogue);
}
