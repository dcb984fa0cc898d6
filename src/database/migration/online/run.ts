/** Takes the steps of an online migration. Each is committed, and the next run plans what is left. */
import pg from 'pg';
import type { Database } from '../../connection.ts';
import { readCatalogue } from '../../schema/catalogue.ts';
import { refuseIfAny, type Change } from '../../schema/change.ts';
import { invalidIndexes, repairIndex } from '../../schema/invalid-indexes.ts';
import { brokenChecks } from '../../schema/preconditions.ts';
import { fillersOf } from '../backfill.ts';
import { refuseBroken, settleChecks, stillApplies } from '../checks.ts';
import type { DesiredState } from '../deployment.ts';
import { failed, sqlState, sqlStates, Unfinished } from '../explain.ts';
import { recordResult } from '../bookkeeping.ts';
import { recordFailure, recordFinish } from '../history.ts';
import type { MigrationOptions } from '../options.ts';
import { onlineStatements, scriptsToRun } from '../pending-scripts.ts';
import { planMigration, type MigrationPlan } from '../plan.ts';
import { reportOf, type MigrationReport } from '../report.ts';
import { buildIndex } from './concurrent-index.ts';
import { withConstraints } from './constraints.ts';
import { recordIntent, recordScripts } from './record.ts';
import { OnlineSession } from './session.ts';
import { changesOf, stagesOf, type Stages, type Step } from './stages.ts';
import { runOnlineStatements } from './statements.ts';
import { widen } from './widen.ts';

export function migrateOnline(
  database: Database,
  desired: DesiredState,
  options: MigrationOptions,
): Promise<MigrationReport> {
  return OnlineSession.with(database, options, async (session) => {
    const plan = await session.transaction(({ client, schema }) =>
      planMigration(client, schema, desired, options),
    );
    const stages = await stagesOf(plan);
    refuseIfAny([...plan.refusals, ...stages.refusals], plan.notices);
    if (plan.upToDate && !plan.newServer) return reportOf(plan, [], options, plan);
    const changes = await changesOf(plan, stages);
    await session.transaction(async (transaction) => {
      await transaction.apply(stages.stores);
      await recordIntent(transaction.client, plan, changes, stages);
    });
    try {
      return await takeSteps(session, plan, stages, changes);
    } catch (error) {
      const [message = ''] = (error instanceof Error ? error.message : String(error)).split('\n');
      await session
        .transaction(({ client, schema }) => recordFailure(client, schema, message))
        .catch(() => undefined);
      throw new Unfinished(error);
    }
  });
}

async function takeSteps(
  session: OnlineSession,
  plan: MigrationPlan,
  stages: Stages,
  changes: readonly Change[],
): Promise<MigrationReport> {
  const inTransaction = session.transaction.bind(session);
  for (const step of stages.beforeScripts) await take(session, step);
  const notices = plan.notices.concat(await runScripts(session, plan, stages));

  const { relations } = await inTransaction(({ client, schema }) => readCatalogue(client, schema));
  const applies = (step: Step) => step.changes.every((each) => stillApplies(each, relations));
  for (const step of stages.afterScripts.filter(applies)) await take(session, step);
  await runOnlineStatements(session, plan);
  for (const index of await inTransaction(invalidIndexes)) {
    const repair = await repairIndex(session.schema, index, { concurrently: true });
    await concurrently(session, repair, () => session.outsideTransaction(repair.sql));
  }

  const checks = plan.checks.filter(({ change }) => stillApplies(change, relations));
  const filled = checks.filter((check) => fillersOf(plan.scripts, check).length > 0);
  if (plan.scripts.length > 0) await settleChecks(inTransaction, checks, plan.scripts, notices);
  const catalogue = await withConstraints(session, stages.checks.filter(applies), {
    // No more rows can come without a value, so this is the last time.
    beforeValidation: () => settleChecks(inTransaction, filled, plan.scripts, notices),
    then: () =>
      inTransaction(async (transaction) => {
        await transaction.apply(stages.last, relations, 'online');
        await recordFinish(transaction.client, transaction.schema);
        return recordResult(transaction.client, plan);
      }),
  }).catch(async (error: unknown) => {
    // PostgreSQL does not say which rows it found.
    if (sqlState(error) === sqlStates.checkViolation)
      await inTransaction((transaction) => refuseBroken(transaction, checks, notices));
    throw error;
  });
  return reportOf({ ...plan, notices }, changes, session.options, catalogue);
}

async function take(session: OnlineSession, step: Step): Promise<void> {
  switch (step.kind) {
    case 'transaction':
      return session.apply(step.changes);
    case 'widening':
      return widen(session, step);
    case 'index':
      return concurrently(session, step.changes[0], () => buildIndex(session, step.build));
    case 'constraint':
      return withConstraints(session, [step], { then: () => Promise.resolve() });
  }
}

async function concurrently(
  { options }: OnlineSession,
  { description }: Change,
  work: () => Promise<void>,
) {
  options.onProgress?.({ phase: 'online', detail: description });
  await work().catch((error: unknown) => {
    throw error instanceof pg.DatabaseError ? failed(`"${description}"`, error) : error;
  });
}

/** All or none. Gives what they said. */
async function runScripts(session: OnlineSession, plan: MigrationPlan, stages: Stages) {
  const scripts = scriptsToRun(plan);
  if (scripts.length + stages.withScripts.length === 0) return [];
  // Where it is up to these scripts to mend the rows, they are committed only if they have done so.
  const backfilled = new Set(
    onlineStatements(plan).map(({ statement }) => statement.writes?.table),
  );
  const toMend = await session.transaction(async ({ client, schema }) => {
    const reader = { client, schema, relations: plan.relations };
    const broken = [];
    for (const check of plan.checks.filter(({ table }) => !backfilled.has(table.name)))
      if ((await brokenChecks(reader, [check])).length > 0) broken.push(check);
    return broken;
  });
  return session.transaction(async (transaction) => {
    await transaction.apply(stages.withScripts, plan.relations, 'online');
    const said = await transaction.runScripts(scripts);
    const catalogue = await readCatalogue(transaction.client, transaction.schema);
    const checks = toMend.filter(({ change }) => stillApplies(change, catalogue.relations));
    await settleChecks((work) => work(transaction), checks, scripts, [...plan.notices, ...said]);
    await recordScripts(transaction.client, plan, stages, catalogue);
    return said;
  });
}
