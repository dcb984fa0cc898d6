/** Reads the database and decides all that a migration will do, without changing anything. */
import type { ClientBase } from 'pg';
import { expected, Failure } from '../../model/index.ts';
import { readCatalogue, type Catalogue } from '../schema/catalogue.ts';
import type { Change } from '../schema/change.ts';
import { driftBetween, snapshotOf, type Drift } from '../schema/drift.ts';
import { noHistory } from '../schema/history.ts';
import { findLeftovers } from '../schema/leftovers.ts';
import { brokenChecks } from '../schema/obstacles.ts';
import { planSchema, type Requests, type SchemaPlan } from '../schema/plan.ts';
import { planRoles } from '../schema/roles.ts';
import { planRoutines } from '../schema/routines.ts';
import type { Situation } from '../schema/situation.ts';
import { parseScripts, type ParsedScript } from '../scripts/index.ts';
import { isAtGoal, type Goal } from './deployment.ts';
import type { MigrationOptions } from './options.ts';
import { readRecord } from './record.ts';
import { planObjectNames, planSchemaCreation, planStores, storeVersions } from './stores.ts';

export interface Survey extends SchemaPlan {
  /** The scripts to run: all or none. */
  readonly scripts: readonly ParsedScript[];
  readonly drift: readonly Drift[];
  /** Whether there is nothing to apply or run, and no drift. */
  readonly settled: boolean;
  readonly server: number;
  /** Whether the last snapshot is of another major version, and so has to be taken again. */
  readonly newServer: boolean;
}

export async function survey(
  client: ClientBase,
  schema: string,
  goal: Goal,
  options: MigrationOptions,
): Promise<Survey> {
  const { layout, preventSchemaGeneration } = goal;
  const asked = Boolean(options.renames?.length) || Boolean(options.prune?.length);
  if (asked && preventSchemaGeneration) {
    throw new Failure('Nothing can be renamed or pruned while preventSchemaGeneration is set.', {
      remedy: 'Make the change in a script, or remove the setting from helium.json.',
    });
  }
  const server = await serverVersion(client);
  const versions = await storeVersions(client, schema);
  const stores = await planStores(client, schema, goal.stores, versions);
  const roles = options.roles === false ? undefined : await planRoles(client, schema);
  const newSchema = await planSchemaCreation(client, schema);
  // A schema that has been dropped takes its past with it.
  const record = newSchema.length > 0 ? undefined : await readRecord(client, schema, versions);
  const catalogue = await readCatalogue(client, schema);
  const current = await isAtGoal(client, schema, goal, record?.hash);
  const drift =
    record && !preventSchemaGeneration
      ? driftBetween(record.snapshot, snapshotOf(catalogue, server))
      : [];

  const situation: Situation = {
    client,
    schema,
    layout,
    relations: catalogue.relations,
    history: record?.history ?? noHistory,
    drafts: options.drafts,
    altered: new Set(drift.filter(({ was }) => was === 'changed').map(({ label }) => label)),
  };
  // What was only added by hand needs no plan, and a plan would undo what scripts did to our parts.
  const damaged = drift.some(({ was }) => was !== 'added');
  const plan =
    !preventSchemaGeneration && (!current || damaged || asked)
      ? await planStructure(situation, catalogue, goal, options)
      : emptyPlan(situation);
  const restructured = plan.changes.length + plan.checks.length > 0;
  const rerun = !current || damaged || restructured || options.forceScripts === true;
  const changes: Change[] = [...newSchema, ...(roles?.changes ?? []), ...stores, ...plan.changes];
  const scripts = rerun ? await parseScripts(goal.scripts) : [];
  // With no script to mend the rows, they are checked now, before any table is locked.
  const checkable = scripts.length === 0 && plan.refusals.length === 0;
  return {
    ...plan,
    changes,
    refusals: checkable
      ? await brokenChecks({ ...situation, ...plan }, plan.checks)
      : plan.refusals,
    notices: [...(rerun ? (roles?.notices ?? []) : []), ...plan.notices],
    scripts,
    drift,
    settled: !rerun && changes.length === 0 && drift.length === 0,
    newServer: record?.snapshot.server !== server,
    server,
  };
}

async function planStructure(
  situation: Situation,
  catalogue: Catalogue,
  { model, stores }: Goal,
  requests: Requests,
): Promise<SchemaPlan> {
  const { schema, layout } = situation;
  const plan = await planSchema(situation, model, requests);
  const changes = [
    ...planRoutines(schema, catalogue),
    ...plan.changes,
    ...planObjectNames(schema, stores, plan.history, layout),
  ];
  return { ...plan, changes };
}

function emptyPlan(situation: Situation): SchemaPlan {
  const { history, relations } = situation;
  return {
    changes: [],
    checks: [],
    refusals: [],
    notices: [],
    leftovers: findLeftovers(situation),
    history,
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
