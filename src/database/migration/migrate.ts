/** Carries out a migration. */
import type { ClientBase } from 'pg';
import { settingStatements, type Database } from '../connection.ts';
import { liveTable, readCatalogue } from '../schema/catalogue.ts';
import { refuseIfAny, type Change } from '../schema/change.ts';
import { snapshotOf } from '../schema/drift.ts';
import { extendManaged } from '../schema/managed.ts';
import { brokenChecks } from '../schema/preconditions.ts';
import { runScript } from '../scripts/index.ts';
import { desiredStateOf, scriptDigests, type Deployment, type DesiredState } from './deployment.ts';
import { applyChange } from './explain.ts';
import { migrationSettings, withMigrationLock } from './lock.ts';
import type { MigrationOptions, MigrationStep } from './options.ts';
import { writeDataVersion, writeRecord } from './record.ts';
import { missingStorageNotices, reportOf, type MigrationReport } from './report.ts';
import { planMigration, type MigrationPlan } from './plan.ts';
import { viewColumnWarnings } from './view-columns.ts';

/** All or nothing. It drops no data that `options.prune` does not name. */
export function migrate(
  database: Database,
  deployment: Deployment,
  options: MigrationOptions = {},
): Promise<MigrationReport> {
  const { schema } = database;
  const desired = desiredStateOf(deployment, schema);
  return withMigrationLock(database, options, async (client) => {
    const plan = await planMigration(client, schema, desired, options);
    refuseIfAny(plan.refusals, plan.notices);
    return plan.upToDate && !plan.newServer
      ? reportOf(plan, viewColumnWarnings(desired.layout, plan))
      : applyPlan(client, schema, desired, plan, options);
  });
}

async function applyPlan(
  client: ClientBase,
  schema: string,
  desired: DesiredState,
  plan: MigrationPlan,
  options: MigrationOptions,
): Promise<MigrationReport> {
  const apply = async (phase: MigrationStep['phase'], changes: readonly Change[]) => {
    for (const change of changes) {
      options.onProgress?.({ phase, detail: change.description });
      await applyChange(client, change);
    }
  };
  await apply('schema', plan.changes);

  const notices = [...plan.notices];
  for (const script of plan.scripts) {
    options.onProgress?.({ phase: 'scripts', detail: script.path });
    for (const said of await runScript(client, script)) notices.push(said);
    // What a script SETs must reach neither the next script nor the next user of this connection.
    await client.query(
      `RESET ROLE; RESET ALL; ${settingStatements('SESSION', schema)}; ${migrationSettings(options)}`,
    );
  }

  let { checks } = plan;
  if (plan.scripts.length > 0) {
    // Deferred triggers run now: a table that has some pending cannot be altered.
    await client.query('SET CONSTRAINTS ALL IMMEDIATE; DISCARD TEMP');
    if (checks.length > 0) {
      const { relations } = await readCatalogue(client, schema);
      checks = checks.filter(({ table, check }) =>
        liveTable(relations, table.name)?.columns.has(check.column),
      );
      refuseIfAny(await brokenChecks({ client, schema, relations }, checks), notices);
    }
  }
  await apply(
    'constraints',
    checks.map(({ change }) => change),
  );

  const catalogue = await readCatalogue(client, schema);
  if (!desired.preventSchemaGeneration) await writeDataVersion(client, schema, desired.hash);
  await writeRecord(client, schema, {
    hash: desired.hash,
    scripts: scriptDigests(desired.scripts),
    history: desired.preventSchemaGeneration
      ? plan.managed
      : extendManaged(plan.managed, desired.layout, catalogue),
    snapshot: snapshotOf(catalogue, plan.server),
  });
  return reportOf(
    { ...plan, checks, notices: [...notices, ...missingStorageNotices(desired, catalogue)] },
    viewColumnWarnings(desired.layout, catalogue),
  );
}
