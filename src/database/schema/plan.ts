/** Compares a layout with the live schema, and says what would make the one the other. */
import type { Model } from '../../model/index.ts';
import { label, liveTable, type LiveElement, type Relation } from './catalogue.ts';
import { change, type Change } from './change.ts';
import { planColumns } from './columns.ts';
import { addElement, addPrimaryKey, createTable, dropElement } from './ddl.ts';
import { isEmptyProvisional } from './provisional.ts';
import type { Rename } from './former-names.ts';
import { byName, type ManagedSchema } from './managed.ts';
import { columnSubject, type Table } from './layout.ts';
import { findOrphans, likelyRenames, planPrune, storageName } from './orphans.ts';
import { changedRelationships } from './multiplicity.ts';
import { violations, type Storage } from './preconditions.ts';
import { index, isOurs, type Check, type ForeignKey, type TableElement } from './table-elements.ts';
import { planRenames } from './renames.ts';
import type { Findings, PlanContext } from './plan-context.ts';

export interface Requests {
  readonly renames?: readonly Rename[];
  /** The orphans to drop. Anything else that is named here is passed over. */
  readonly prune?: readonly Storage[];
}

export interface SchemaPlan extends Findings {
  /** Constraints on tables that exist. They are added after the scripts, which can mend the rows. */
  readonly checks: readonly PlannedCheck[];
  /** Those that will remain. */
  readonly orphans: readonly Storage[];
  /** The managed tables and the live relations, by the names that they will have. */
  readonly managed: ManagedSchema;
  readonly relations: PlanContext['relations'];
}

export interface PlannedCheck {
  readonly table: Table;
  readonly check: Check;
  readonly change: Change;
}

export async function planSchema(
  before: PlanContext,
  model: Model,
  { renames = [], prune = [] }: Requests,
): Promise<SchemaPlan> {
  const renaming: Findings = { changes: [], refusals: [], notices: [] };
  const context = await planRenames(before, model, renames, renaming);
  const { layout, managed, relations } = context;
  const findings = { ...renaming, changes: [...dropStaleElements(context), ...renaming.changes] };
  findings.refusals.push(...(await changedRelationships(context)));
  // Whatever else is wrong with such a table follows from the refusal that it already has.
  const explained = findings.refusals.length > 0;

  const known = byName(managed.tables);
  const checks: PlannedCheck[] = [];
  const foreignKeys: Change[] = [];
  for (const table of layout.tables) {
    const live = relations.get(table.name);
    if (live && live.kind !== 'table') continue;
    if (live && !table.primaryKey.every((column) => live.columns.has(column))) {
      if (!explained) findings.refusals.push(nameConflict(table));
      continue;
    }
    if (live) {
      await planColumns(context, { table, live, known: known.get(table.name) }, findings);
      findings.changes.push(...(await missingPrimaryKey(context, table, live)));
    } else {
      findings.changes.push(await newTable(context, table));
    }
    const triggers: string[] = [];
    for (const element of missingElements(context, table, live)) {
      const statements = await addElement(context.schema, table.name, element);
      if (element.kind === 'trigger') {
        triggers.push(...statements);
        continue;
      }
      const step = change(describe(table, element), statements);
      if (element.kind === 'check') {
        checks.push({ table, check: element, change: step });
        continue;
      }
      if (!explained) findings.refusals.push(...(await violations(context, table, element)));
      if (live && element.kind === 'foreign key')
        findings.notices.push(...conflictingForeignKeys(table, live, element));
      // Foreign keys wait until every table that they might point at exists.
      (element.kind === 'foreign key' ? foreignKeys : findings.changes).push(step);
    }
    if (triggers.length > 0)
      findings.changes.push(change(`Track changes to ${table.subject}`, triggers));
  }
  findings.changes.push(...foreignKeys);

  const pruned = new Set(prune.map(storageName));
  const found = findOrphans(context);
  for (const each of found)
    if (await isEmptyProvisional(context, each)) pruned.add(storageName(each));
  await planPrune(
    context,
    found.filter((each) => pruned.has(storageName(each))),
    findings,
  );
  // It is too late to suggest keeping what is about to be dropped.
  findings.notices.push(...likelyRenames({ ...context, managed: without(managed, pruned) }));
  const orphans = found.filter((each) => !pruned.has(storageName(each)));
  return { ...findings, checks, orphans, managed, relations };
}

function without({ tables, links }: ManagedSchema, names: ReadonlySet<string>): ManagedSchema {
  const stays = (storage: Storage) => !names.has(storageName(storage));
  return {
    tables: tables
      .filter(({ name: table }) => stays({ table }))
      .map((table) => ({
        ...table,
        columns: table.columns.filter(({ name }) => stays({ table: table.name, column: name })),
      })),
    links: links.filter(({ table, ownColumn, targetColumn }) =>
      [undefined, ownColumn, targetColumn].every((column) => stays({ table, column })),
    ),
  };
}

function describe(table: Table, element: Exclude<TableElement, { kind: 'trigger' }>): string {
  const subject = columnSubject(table, element.column);
  if (element.kind === 'check') return `Require ${element.rule} of ${subject}`;
  return element.kind === 'index' ? `Index ${subject}` : `Link ${subject} to ${element.target}`;
}

async function newTable({ schema }: PlanContext, table: Table): Promise<Change> {
  const statements = await createTable(schema, table);
  for (const element of table.elements) {
    if (element.kind !== 'foreign key')
      statements.push(...(await addElement(schema, table.name, element)));
  }
  const description =
    table.kind === 'platform' ? `the built-in table ${table.name}` : `a table for ${table.subject}`;
  return change(`Create ${description}`, statements);
}

async function missingPrimaryKey({ schema }: PlanContext, table: Table, live: Relation) {
  if (
    table.primaryKey.length === 0 ||
    [...live.elements.values()].some(({ kind }) => kind === 'primary key')
  )
    return [];
  return [change(`Add the primary key of ${table.name}`, await addPrimaryKey(schema, table))];
}

function isUnaltered(
  { altered }: PlanContext,
  live: Relation,
  element: TableElement | LiveElement,
): boolean {
  return !altered.has(label(element.kind, live.name, element.name));
}

/** A new table gets all but its foreign keys as it is created. None can point at a view. */
function missingElements(
  context: PlanContext,
  table: Table,
  live: Relation | undefined,
): TableElement[] {
  return table.elements.filter((element) => {
    if (live?.elements.has(element.name) && isUnaltered(context, live, element)) return false;
    if (element.kind !== 'foreign key') return live !== undefined;
    return (context.relations.get(element.target)?.kind ?? 'table') === 'table';
  });
}

function dropStaleElements(context: PlanContext): Change[] {
  const { schema, layout, relations } = context;
  return layout.tables.flatMap((table) => {
    const live = liveTable(relations, table.name);
    if (!live) return [];
    const wanted = byName(table.elements);
    const isStale = (element: LiveElement) =>
      wanted.has(element.name)
        ? !isUnaltered(context, live, element)
        : !belongsToOrphan(table, live, element);
    return [...live.elements.values()]
      .filter((element) => isOurs(element.name) && isStale(element))
      .map((element) =>
        change(`Drop the ${element.kind} ${element.name} from ${table.name}`, [
          dropElement(schema, live.name, element),
        ]),
      );
  });
}

/**
 * The foreign key and index of a relationship that left the model stay with its column. They keep
 * its links true, so that the relationship can come back, as it does after a switch of branch.
 */
function belongsToOrphan(
  table: Table,
  live: Relation,
  { kind, name, column }: LiveElement,
): boolean {
  if (!column || table.columns.some((each) => live.columns.get(each.name)?.name === column))
    return false;
  return (
    kind === 'foreign key' ||
    [true, false].some((unique) => index(table.name, column, unique).name === name)
  );
}

/** Keys act in the order in which they were made, so one that is there already has the first word. */
function conflictingForeignKeys(
  table: Table,
  live: Relation,
  { column, onDelete }: ForeignKey,
): string[] {
  return [...live.elements.values()]
    .filter(
      (element) =>
        element.kind === 'foreign key' && element.column === column && !isOurs(element.name),
    )
    .filter(({ definition }) => !definition.includes(`ON DELETE ${onDelete}`))
    .map(
      ({ name, definition }) =>
        `${table.name} keeps its constraint ${name}: ${definition}. Drop it if a deletion should simply remove the link.`,
    );
}

function nameConflict(table: Table) {
  return {
    problem: `${table.subject} needs the table ${table.name}, but a table of that name exists without the key ${table.primaryKey.join(', ')}.`,
    remedy: 'Rename or drop that table, or choose another name in the model.',
  };
}
