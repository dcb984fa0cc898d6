/**
 * Arranges a plan's changes as short steps. What only adds comes first, and what the running release
 * would notice comes as late as it can.
 */
import { expected, qualifiedName, quoteName } from '../../../model/index.ts';
import { change, type Change, type Refusal } from '../../schema/change.ts';
import { addElement, addIndex, alterTable } from '../../schema/ddl.ts';
import { repairIndex } from '../../schema/invalid-indexes.ts';
import type { Column } from '../../schema/layout.ts';
import { byName } from '../../schema/managed.ts';
import type { TableElement } from '../../schema/table-elements.ts';
import { wideningChanges } from '../../schema/widening.ts';
import { statementsOf } from '../../scripts/index.ts';
import type { MigrationPlan } from '../plan.ts';
import { describeSize, isLarge } from '../table-sizes.ts';
import type { IndexBuild } from './concurrent-index.ts';

export type Step =
  | { readonly kind: 'transaction'; readonly changes: readonly Change[] }
  | { readonly kind: 'index'; readonly changes: readonly [Change]; readonly build: IndexBuild }
  | ConstraintStep
  | WideningStep;

/** It is added as NOT VALID, and then validated under a lock that blocks no request. */
export interface ConstraintStep {
  readonly kind: 'constraint';
  readonly changes: readonly Change[];
  readonly add: Change;
  readonly validate: Change;
}

export interface WideningStep {
  readonly kind: 'widening';
  readonly changes: readonly [begin: Change, fill: Change, swap: Change, ...validations: Change[]];
}

export interface Stages {
  /** The toolchain's own tables, in which the progress of the rest is kept. */
  readonly stores: readonly Change[];
  readonly beforeScripts: readonly Step[];
  /** Scripts need the new names, and the running release the old, so both are committed at once. */
  readonly withScripts: readonly Change[];
  readonly afterScripts: readonly Step[];
  readonly checks: readonly ConstraintStep[];
  /** They are committed with the new version. */
  readonly last: readonly Change[];
  readonly refusals: readonly Refusal[];
}

export async function stagesOf(plan: MigrationPlan): Promise<Stages> {
  const { schema } = plan;
  // A script that drops a table would lock all that it has a foreign key to, until the last script.
  const views = new Set(statementsOf(plan.scripts).map(({ statement }) => statement.view));
  const [stores, last, quick, slow]: [Change[], Change[], Change[], Step[]] = [[], [], [], []];
  const renaming = plan.changes.some(({ purpose }) => purpose === 'rename');
  for (const each of plan.changes) {
    if (each.purpose === 'stores') stores.push(each);
    else if (each.purpose === 'prune' && each.breaks) last.push(each);
    else if (each.widens && !renaming) slow.push(await wideningStep(plan, each, each.widens));
    else if (!each.adds) quick.push(each);
    else if (!each.tables.some((table) => views.has(table)))
      slow.push(await slowStep(schema, each));
  }
  return {
    stores,
    beforeScripts: renaming ? [] : [...byTable(quick), ...slow],
    withScripts: renaming ? quick : [],
    afterScripts: renaming ? slow : [],
    checks: plan.checks.map(({ change }) => constraintStep(schema, change)),
    last,
    refusals: quick.flatMap((each) => tooSlow(plan, each)),
  };
}

/** In the order in which they are applied. */
export async function changesOf(plan: MigrationPlan, stages: Stages): Promise<Change[]> {
  const within = (steps: readonly Step[]) => steps.flatMap(({ changes }) => changes);
  const repairs = plan.invalidIndexes.map((index) =>
    repairIndex(plan.schema, index, { concurrently: true }),
  );
  return [
    ...stages.stores,
    ...within(stages.beforeScripts),
    ...stages.withScripts,
    ...within(stages.afterScripts),
    ...(await Promise.all(repairs)),
    ...within(stages.checks),
    ...stages.last,
  ];
}

/** A table's changes stay together, so that no write falls between a trigger's drop and its return. */
function byTable(changes: readonly Change[]): Step[] {
  const groups = new Map<string | undefined, Change[]>([[undefined, []]]);
  for (const each of changes)
    groups.set(each.tables[0], [...(groups.get(each.tables[0]) ?? []), each]);
  return [...groups.values()]
    .filter((group) => group.length > 0)
    .map((group) => ({ kind: 'transaction', changes: group }));
}

async function slowStep(schema: string, planned: Change): Promise<Step> {
  const { description, adds, tables, duration } = planned;
  const [table = ''] = tables;
  if (duration === 'moment') return { kind: 'transaction', changes: [planned] };
  if (adds?.kind !== 'index') return constraintStep(schema, planned);
  const statements = await addIndex(schema, table, adds, { concurrently: true });
  const concurrent = change(description, statements, { tables, duration, adds });
  const build = { relation: qualifiedName(schema, table), name: adds.name, sql: concurrent.sql };
  return { kind: 'index', changes: [concurrent], build };
}

function constraintStep(schema: string, planned: Change): ConstraintStep {
  const {
    description,
    sql,
    adds,
    tables: [table = ''],
  } = planned;
  const add: Change = { ...planned, sql: sql.replace(/;$/, ' NOT VALID;'), duration: 'moment' };
  const validate = validation(schema, description, table, expected(adds, 'a constraint').name);
  return { kind: 'constraint', changes: [add, validate], add, validate };
}

function validation(
  schema: string,
  description: string,
  table: string,
  constraint: string,
): Change {
  return change(
    `${description}: check the rows that are there`,
    [alterTable(schema, table, `VALIDATE CONSTRAINT ${quoteName(constraint)}`)],
    { tables: [table], duration: 'scan' },
  );
}

async function wideningStep(
  plan: MigrationPlan,
  planned: Change,
  column: Column,
): Promise<WideningStep> {
  const { schema, desired, checks } = plan;
  const [table = ''] = planned.tables;
  const isNew = (element: TableElement) => checks.some(({ check }) => check === element);
  const kept = (byName(desired.layout.tables).get(table)?.elements ?? []).filter(
    (element) => element.kind === 'check' && element.column === column.name && !isNew(element),
  );
  const adds = await Promise.all(kept.map((check) => addElement(schema, table, check)));
  const restored = adds.flat().map((statement) => `${statement} NOT VALID`);
  const validations = kept.map(({ name }) => validation(schema, planned.description, table, name));
  return {
    kind: 'widening',
    changes: [...(await wideningChanges(schema, planned, column, restored)), ...validations],
  };
}

function tooSlow({ sizes }: MigrationPlan, planned: Change): Refusal[] {
  const {
    description,
    blocks,
    duration,
    onlineRemedy,
    tables: [table = ''],
  } = planned;
  const size = sizes.get(table);
  if (duration === 'moment' || blocks === 'nothing' || !isLarge(size)) return [];
  const plain = 'migrate without --online at a quiet time.';
  return [
    {
      problem: `"${description}" cannot be done online: it would block ${blocks} of ${table} (${describeSize(size)}) while it ${duration}s the table.`,
      remedy: onlineRemedy ? `${onlineRemedy} Or ${plain}` : `For this change, ${plain}`,
    },
  ];
}
