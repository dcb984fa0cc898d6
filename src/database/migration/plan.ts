/** Reads the database and decides all that a migration will do, without changing anything. */
import type { ClientBase } from 'pg';
import { expected, Failure } from '../../model/index.ts';
import { readCatalogue, type Catalogue } from '../schema/catalogue.ts';
import type { Change } from '../schema/change.ts';
import { driftBetween, snapshotOf, type Drift } from '../schema/drift.ts';
import { planLateMembers } from '../schema/enum-renames.ts';
import { invalidIndexes, type InvalidIndex } from '../schema/invalid-indexes.ts';
import { nothingManaged } from '../schema/managed.ts';
import { findOrphans } from '../schema/orphans.ts';
import { brokenChecks } from '../schema/preconditions.ts';
import { planSchema, type Requests, type SchemaPlan } from '../schema/plan.ts';
import { emptyLog, formerMembers } from '../schema/rename-log.ts';
import { withoutReworded } from '../schema/reworded.ts';
import { planRoles } from '../schema/roles.ts';
import { planRoutines } from '../schema/routines.ts';
import { isOurs } from '../schema/table-elements.ts';
import type { PlanContext } from '../schema/plan-context.ts';
import { parseScripts, type ParsedScript } from '../scripts/index.ts';
import { hasDesiredHash, type DesiredState } from './deployment.ts';
import { unfinishedMigration, unfinishedNotice, wasMigratedTo, type Progress } from './history.ts';
import type { MigrationOptions } from './options.ts';
import { type MigrationRecord, readRecord, recordTable } from './record.ts';
import { planObjectNames, planSchemaCreation, planStores, storeVersions } from './stores.ts';
import { measureTables, type TableSizes } from './table-sizes.ts';

export interface MigrationPlan extends SchemaPlan {
  readonly schema: string;
  readonly desired: DesiredState;
  /** Whether the app's schema has yet to be created. */
  readonly isNew: boolean;
  readonly record: MigrationRecord | undefined;
  readonly rerunsScripts: boolean;
  /** All of them if they are to be rerun, and otherwise none. */
  readonly scripts: readonly ParsedScript[];
  /** Present if an online migration to this release ran the scripts, and did not finish. */
  readonly progress: Progress | undefined;
  /** Rebuilding them changes no definition, and so reruns no script. */
  readonly invalidIndexes: readonly InvalidIndex[];
  /** Of the tables that the changes lock. */
  readonly sizes: TableSizes;
  readonly drift: readonly Drift[];
  /** Whether there is nothing to apply or run, and no drift. */
  readonly upToDate: boolean;
  readonly server: number;
  /** Whether the last snapshot is of another major version, and so has to be taken again. */
  readonly newServer: boolean;
}

export async function planMigration(
  client: ClientBase,
  schema: string,
  desired: DesiredState,
  options: MigrationOptions,
): Promise<MigrationPlan> {
  const { layout, preventSchemaGeneration } = desired;
  const asked = Boolean(options.renames?.length) || Boolean(options.prune?.length);
  if (asked && preventSchemaGeneration) {
    throw new Failure('Nothing can be renamed or pruned while preventSchemaGeneration is set.', {
      remedy: 'Make the change in a script, or remove the setting from helium.json.',
    });
  }
  const server = await serverVersion(client);
  const versions = await storeVersions(client, schema);
  const stores = await planStores(client, schema, desired.stores, versions);
  const roles = options.roles === false ? undefined : await planRoles(client, schema);
  const newSchema = await planSchemaCreation(client, schema, 'built-in');
  // A schema that has been dropped takes its past with it.
  const record = newSchema.length > 0 ? undefined : await readRecord(client, schema, versions);
  const catalogue = await readCatalogue(client, schema);
  const unfinished = record && (await unfinishedMigration(client, schema, versions));
  const current = !unfinished && (await hasDesiredHash(client, schema, desired, record?.hash));
  const drift =
    record && !preventSchemaGeneration
      ? await withoutReworded(
          client,
          schema,
          driftBetween(record.snapshot, snapshotOf(catalogue, server)),
          { table: recordTable(schema), snapshot: record.snapshot },
        )
      : [];

  const context: PlanContext = {
    client,
    schema,
    layout,
    relations: catalogue.relations,
    managed: record?.history ?? nothingManaged,
    provisional: options.provisional,
    altered: new Set(drift.filter(({ was }) => was === 'changed').map(({ label }) => label)),
    release: desired.hash,
    isEarlierRelease: await wasMigratedTo(client, schema, versions, desired.hash),
  };
  // What was only added by hand needs no plan, and a plan would undo what scripts did to our elements.
  const damaged = drift.some(({ was }) => was !== 'added');
  const replans = !preventSchemaGeneration && (!current || damaged || asked);
  const plan = replans
    ? await planStructure(context, catalogue, desired, options)
    : emptyPlan(context);
  const restructured = plan.changes.length + plan.checks.length > 0;
  const forced = damaged || options.forceScripts === true;
  const rerun = !current || restructured || forced;
  const progress = unfinished?.hash === desired.hash && !forced ? unfinished.progress : undefined;
  const roleChanges =
    roles?.changes.map((each): Change => ({ ...each, purpose: 'built-in' })) ?? [];
  const late = await planLateRows(context, plan, desired);
  const changes = [...newSchema, ...roleChanges, ...stores, ...plan.changes, ...late];
  const scripts = rerun ? await parseScripts(desired.scripts) : [];
  const invalid = preventSchemaGeneration ? [] : await invalidIndexes(context);
  // With no script to mend the rows, they are checked now, before any table is locked.
  const checkable = scripts.length === 0 && plan.refusals.length === 0;
  const locked = [...changes, ...plan.checks.map(({ change }) => change)].flatMap(
    ({ tables }) => tables,
  );
  return {
    ...plan,
    schema,
    desired,
    isNew: newSchema.length > 0,
    record,
    changes,
    refusals: checkable ? await brokenChecks({ ...context, ...plan }, plan.checks) : plan.refusals,
    notices: [
      ...(unfinished ? [unfinishedNotice(unfinished.progress, progress)] : []),
      ...invalid.map(
        ({ table, name }) =>
          `The index ${name} of ${table} is invalid: a build of it did not finish.`,
      ),
      ...(rerun ? (roles?.notices ?? []) : []),
      ...plan.notices,
    ],
    rerunsScripts: rerun,
    scripts,
    progress: progress ?? undefined,
    // A plan of the structure makes our own anew.
    invalidIndexes: invalid.filter(({ name }) => !replans || !isOurs(name)),
    sizes: await measureTables(client, schema, plan.relations, [
      ...locked,
      ...invalid.map(({ table }) => table),
    ]),
    // What differs from the snapshot is then the work of that migration, and of no person.
    drift: unfinished ? [] : drift,
    upToDate: !rerun && changes.length + drift.length + invalid.length === 0,
    newServer: record?.snapshot.server !== server,
    server,
  };
}

async function planStructure(
  context: PlanContext,
  catalogue: Catalogue,
  { model, stores }: DesiredState,
  requests: Requests,
): Promise<SchemaPlan> {
  const { schema, layout } = context;
  const plan = await planSchema(context, model, requests);
  const changes = [
    ...planRoutines(schema, catalogue),
    ...plan.changes,
    ...planObjectNames(schema, stores, plan.managed, layout),
  ];
  return { ...plan, changes };
}

/** It changes no definition, and so reruns no script. */
async function planLateRows(context: PlanContext, plan: SchemaPlan, desired: DesiredState) {
  const { model, preventSchemaGeneration } = desired;
  if (preventSchemaGeneration) return [];
  const earlier = context.managed.log?.renames.length ?? 0;
  const renames = formerMembers(plan.managed.log ?? emptyLog, model, earlier);
  return planLateMembers({ ...context, relations: plan.relations }, model, renames);
}

function emptyPlan(context: PlanContext): SchemaPlan {
  const { managed, relations } = context;
  return {
    changes: [],
    checks: [],
    refusals: [],
    notices: [],
    orphans: findOrphans(context),
    managed,
    relations,
  };
}

const oldestServer = 14;

async function serverVersion(client: ClientBase): Promise<number> {
  const { rows } = await client.query<{ major: number }>(
    "SELECT current_setting('server_version_num')::int / 10000 AS major",
  );
  const { major } = expected(rows[0], "the server's version");
  if (major >= oldestServer) return major;
  throw new Failure(`This server is PostgreSQL ${major}, and ${oldestServer} or later is needed.`, {
    remedy: 'Upgrade it, or give another with --database-url. Nothing was changed.',
  });
}
