/** A migration, real or dry. */
import type { ClientBase } from 'pg';
import { settingStatements, type Database } from '../connection.ts';
import { liveTable, readCatalogue, type Catalogue } from '../schema/catalogue.ts';
import { refuseIfAny, type Change, type Refusal } from '../schema/change.ts';
import { describeDrift, snapshotOf } from '../schema/drift.ts';
import { extendHistory } from '../schema/history.ts';
import { storageName } from '../schema/leftovers.ts';
import { violations, type Storage } from '../schema/obstacles.ts';
import type { PlannedCheck } from '../schema/plan.ts';
import { runScript } from '../scripts/index.ts';
import { goalOf, scriptDigests, type Deployment, type Goal } from './deployment.ts';
import { applyChange } from './explain.ts';
import { migrationSettings, withMigrationLock } from './lock.ts';
import { writeDataVersion, writeRecord } from './record.ts';
import { survey, type Survey, type SurveyOptions } from './survey.ts';

export interface MigrationOptions extends SurveyOptions {
  /** How long to wait for a table that is in use. Requests queue behind a waiting change. */
  readonly lockTimeoutSeconds?: number;
  /** Told of each step as it starts. */
  readonly onProgress?: (step: MigrationStep) => void;
}

export interface MigrationStep {
  readonly phase: 'waiting' | 'schema' | 'scripts' | 'constraints';
  /** A change's description, or a script's path. */
  readonly detail: string;
}

export interface MigrationReport {
  /** Whether the database was already as it should be. */
  readonly upToDate: boolean;
  readonly changes: readonly Change[];
  /** The paths of the scripts, if they ran. */
  readonly scripts: readonly string[];
  /** Tables and columns that have left the model, and still hold their data. */
  readonly leftovers: readonly Storage[];
  /** What had been changed by hand since the last migration. */
  readonly drift: readonly string[];
  readonly notices: readonly string[];
}

export interface MigrationPreview extends MigrationReport {
  /** The reasons for which the migration would fail. */
  readonly refusals: readonly Refusal[];
}

/** All or nothing. It drops no data that `options.prune` does not name. */
export function migrate(
  database: Database,
  deployment: Deployment,
  options: MigrationOptions = {},
): Promise<MigrationReport> {
  const { schema } = database;
  const goal = goalOf(deployment, schema);
  return withMigrationLock(database, lockOptions(options), async (client) => {
    const plan = await survey(client, schema, goal, options);
    // With no script to mend the rows, they are checked now, before any table is locked.
    const early = plan.scripts.length === 0 ? plan.checks : [];
    refuseIfAny([...plan.refusals, ...(await brokenChecks(client, schema, plan, early))]);
    return plan.settled ? reportOf(plan) : carryOut(client, schema, goal, plan, options);
  });
}

/** What `migrate` would do, found in a read-only transaction. */
export function previewMigration(
  database: Database,
  deployment: Deployment,
  options: MigrationOptions = {},
): Promise<MigrationPreview> {
  const { schema } = database;
  const goal = goalOf(deployment, schema);
  return withMigrationLock(
    database,
    { ...lockOptions(options), readOnly: true },
    async (client) => {
      const plan = await survey(client, schema, goal, options);
      const broken = await brokenChecks(client, schema, plan, plan.checks);
      const report = reportOf(plan);
      const notices = [...report.notices, ...(plan.scripts.length > 0 ? [] : lacking(goal, plan))];
      if (plan.scripts.length === 0)
        return { ...report, notices, refusals: [...plan.refusals, ...broken] };
      notices.push(
        ...broken.map(
          ({ problem }) => `${problem} The migration will fail unless a script corrects that.`,
        ),
      );
      return { ...report, notices, refusals: plan.refusals };
    },
  );
}

function lockOptions({ lockTimeoutSeconds, onProgress }: MigrationOptions) {
  const onWait = () =>
    onProgress?.({ phase: 'waiting', detail: 'Waiting for another migration of this schema' });
  return { lockTimeoutSeconds, onWait };
}

async function carryOut(
  client: ClientBase,
  schema: string,
  goal: Goal,
  plan: Survey,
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
      const scripted = await readCatalogue(client, schema);
      checks = checks.filter(({ table, check }) =>
        liveTable(scripted.relations, table.name)?.columns.has(check.column),
      );
      refuseIfAny(await brokenChecks(client, schema, scripted, checks));
    }
  }
  await apply(
    'constraints',
    checks.map(({ change }) => change),
  );

  const catalogue = await readCatalogue(client, schema);
  if (!goal.preventSchemaGeneration) await writeDataVersion(client, schema, goal.hash);
  await writeRecord(client, schema, {
    hash: goal.hash,
    scripts: scriptDigests(goal.scripts),
    history: goal.preventSchemaGeneration
      ? plan.history
      : extendHistory(plan.history, goal.layout, catalogue),
    snapshot: snapshotOf(catalogue, plan.server),
  });
  return reportOf({ ...plan, checks, notices: [...notices, ...lacking(goal, catalogue)] });
}

async function brokenChecks(
  client: ClientBase,
  schema: string,
  { relations }: Pick<Catalogue, 'relations'>,
  checks: readonly PlannedCheck[],
): Promise<Refusal[]> {
  const refusals: Refusal[] = [];
  for (const { table, check } of checks)
    refusals.push(...(await violations({ client, schema, relations }, table, check)));
  return refusals;
}

/** Where the user manages the structure, says what the app will need and not find. */
function lacking(
  { layout, preventSchemaGeneration }: Goal,
  { relations }: Pick<Catalogue, 'relations'>,
): string[] {
  if (!preventSchemaGeneration) return [];
  const missing = layout.tables
    .filter(({ kind }) => kind !== 'platform')
    .flatMap(({ name: table, columns }): Storage[] => {
      if (!relations.has(table)) return [{ table }];
      const live = liveTable(relations, table);
      return columns
        .filter(({ name }) => live && !live.columns.has(name))
        .map(({ name }) => ({ table, column: name }));
    });
  if (missing.length === 0) return [];
  return [
    `preventSchemaGeneration is set, and the schema lacks: ${missing.map(storageName).join(', ')}.`,
  ];
}

function reportOf({
  settled,
  changes,
  checks,
  scripts,
  leftovers,
  drift,
  notices,
}: Survey): MigrationReport {
  return {
    upToDate: settled,
    changes: [...changes, ...checks.map(({ change }) => change)],
    scripts: scripts.map(({ path }) => path),
    leftovers,
    drift: describeDrift(drift),
    notices,
  };
}
