/** Carries out a migration, in one transaction or online. */
import type { Database } from '../connection.ts';
import { updateIndexes, withIndexReport } from '../indexes/index.ts';
import { refuseIfAny } from '../schema/change.ts';
import { withRunner } from '../schema/query-runner.ts';
import { applyPlan } from './apply.ts';
import { desiredStateOf, isUpToDate, type Deployment, type DesiredState } from './deployment.ts';
import { explained } from './explain.ts';
import { takeMigrationLock, withMigrationLock } from './lock.ts';
import { migrateOnline } from './online/index.ts';
import type { MigrationOptions } from './options.ts';
import { planMigration } from './plan.ts';
import { reportOf, type MigrationReport } from './report.ts';
import { outdatedStores, planStores, storeVersions, type Store } from './stores.ts';
import { withSchemaTransaction, type SchemaTransaction } from './transaction.ts';

/** It drops no data that `options.prune` does not name. */
export async function migrate(
  database: Database,
  deployment: Deployment,
  options: MigrationOptions = {},
): Promise<MigrationReport> {
  if (options.indexes === false) return migrateSchema(database, deployment, options);
  const isNew = !(await explained(database, () => schemaExists(database)));
  const report = await migrateSchema(database, deployment, options);
  return withIndexReport(report, await updateIndexes(database, deployment, options, { isNew }));
}

function migrateSchema(
  database: Database,
  deployment: Deployment,
  options: MigrationOptions,
): Promise<MigrationReport> {
  const { schema } = database;
  const desired = desiredStateOf(deployment, schema);
  return explained(database, async () => {
    const idle = await reportIfIdle(database, desired, options);
    if (idle) return idle;
    // Nothing can be serving from a schema that does not exist.
    if (options.online && (await schemaExists(database)))
      return migrateOnline(database, desired, options);
    return inOneTransaction(database, options, async (transaction) => {
      const plan = await planMigration(transaction.client, schema, desired, options);
      refuseIfAny(plan.refusals, plan.notices);
      return plan.upToDate && !plan.newServer
        ? reportOf(plan, [], options, plan)
        : applyPlan(transaction, plan, options);
    });
  });
}

/** Most runs have nothing to do, and this finds that out without loading TypeORM. */
async function reportIfIdle(database: Database, desired: DesiredState, options: MigrationOptions) {
  const { renames = [], prune = [], forceScripts } = options;
  if (renames.length + prune.length > 0 || forceScripts) return undefined;
  if (!(await isUpToDate(database, desired.deployment))) return undefined;
  const plan = await withMigrationLock(database, options, (client) =>
    planMigration(client, database.schema, desired, { ...options, provisional: [] }),
  );
  return plan.upToDate && !plan.newServer ? reportOf(plan, [], options, plan) : undefined;
}

async function schemaExists({ pool, schema }: Database): Promise<boolean> {
  return (
    (await pool.query('SELECT FROM pg_namespace WHERE nspname = $1', [schema])).rows.length > 0
  );
}

function inOneTransaction<T>(
  database: Database,
  options: MigrationOptions,
  work: (transaction: SchemaTransaction) => Promise<T>,
): Promise<T> {
  return withRunner(database, (runner) =>
    withSchemaTransaction(runner, database.schema, options, async (transaction) => {
      await takeMigrationLock(runner.client, database.schema, options);
      return work(transaction);
    }),
  );
}

/** Brings the given stores up to date, and leaves the app's schema alone. */
export async function migrateStores(database: Database, stores: readonly Store[]): Promise<void> {
  const { pool, schema } = database;
  if (outdatedStores(stores, await storeVersions(pool, schema)).length === 0) return;
  await explained(database, () =>
    inOneTransaction(database, {}, async (transaction) => {
      const { client } = transaction;
      await transaction.apply(
        await planStores(client, schema, stores, await storeVersions(client, schema)),
      );
    }),
  );
}
