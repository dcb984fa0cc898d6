/**
 * Arranges a plan's changes as short steps. What only adds comes first, and what the running release
 * would notice comes as late as it can.
 */
import { qualifiedName, quoteName } from '../../../model/index.ts';
import { change, type Change, type Refusal } from '../../schema/change.ts';
import { addIndex, alterTable } from '../../schema/ddl.ts';
import { repairIndex } from '../../schema/invalid-indexes.ts';
import { statementsOf } from '../../scripts/index.ts';
import type { MigrationPlan } from '../plan.ts';
import { describeSize, isLarge } from '../table-sizes.ts';
import type { IndexBuild } from './concurrent-index.ts';

export type Step =
  | { readonly kind: 'transaction'; readonly changes: readonly Change[] }
  | { readonly kind: 'index'; readonly changes: readonly [Change]; readonly build: IndexBuild }
  | ConstraintStep;

/** It is added as NOT VALID, and then validated under a lock that blocks no request. */
export interface ConstraintStep {
  readonly kind: 'constraint';
  readonly changes: readonly [add: Change, validate: Change];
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
  for (const each of plan.changes) {
    if (each.purpose === 'stores') stores.push(each);
    else if (each.purpose === 'prune' && each.breaks) last.push(each);
    else if (!each.adds) quick.push(each);
    else if (!each.tables.some((table) => views.has(table)))
      slow.push(await slowStep(schema, each));
  }
  const renaming = quick.some(({ purpose }) => purpose === 'rename');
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
  const { description, sql, tables, adds } = planned;
  const validate = alterTable(
    schema,
    tables[0] ?? '',
    `VALIDATE CONSTRAINT ${quoteName(adds?.name ?? '')}`,
  );
  return {
    kind: 'constraint',
    changes: [
      { ...planned, sql: sql.replace(/;$/, ' NOT VALID;'), duration: 'moment' },
      change(`${description}: check the rows that are there`, [validate], {
        tables,
        duration: 'scan',
      }),
    ],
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
  if (duration === 'moment' || !isLarge(size)) return [];
  const plain = 'migrate without --online at a quiet time.';
  return [
    {
      problem: `"${description}" cannot be done online: it would block ${blocks} of ${table} (${describeSize(size)}) while it ${duration}s the table.`,
      remedy: onlineRemedy ? `${onlineRemedy} Or ${plain}` : `For this change, ${plain}`,
    },
  ];
}
