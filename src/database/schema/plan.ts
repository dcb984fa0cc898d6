/** Compares a layout with the live schema, and says what would make the one the other. */
import type { Model } from '../../model/index.ts';
import { label, liveTable, type LivePart, type Relation } from './catalogue.ts';
import { change, type Change } from './change.ts';
import { planColumns } from './columns.ts';
import { addPart, addPrimaryKey, createTable, dropPart } from './ddl.ts';
import { isBlankDraft } from './drafts.ts';
import type { Rename } from './former-names.ts';
import { byName, type History } from './history.ts';
import { columnSubject, type Table } from './layout.ts';
import { findLeftovers, likelyRenames, planPrune, storageName } from './leftovers.ts';
import { changedRelationships } from './multiplicity.ts';
import { violations, type Storage } from './obstacles.ts';
import { index, isOurs, type Check, type ForeignKey, type Part } from './parts.ts';
import { planRenames } from './renames.ts';
import type { Findings, Situation } from './situation.ts';

export interface Requests {
  readonly renames?: readonly Rename[];
  /** The leftovers to drop. Anything else that is named here is passed over. */
  readonly prune?: readonly Storage[];
}

export interface SchemaPlan extends Findings {
  /** Constraints on tables that exist. They are added after the scripts, which can mend the rows. */
  readonly checks: readonly PlannedCheck[];
  /** Those that will remain. */
  readonly leftovers: readonly Storage[];
  /** The history and the live relations, by the names that they will have. */
  readonly history: History;
  readonly relations: Situation['relations'];
}

export interface PlannedCheck {
  readonly table: Table;
  readonly check: Check;
  readonly change: Change;
}

export async function planSchema(
  before: Situation,
  model: Model,
  { renames = [], prune = [] }: Requests,
): Promise<SchemaPlan> {
  const renaming: Findings = { changes: [], refusals: [], notices: [] };
  const situation = await planRenames(before, model, renames, renaming);
  const { layout, history, relations } = situation;
  const findings = { ...renaming, changes: [...dropStaleParts(situation), ...renaming.changes] };
  findings.refusals.push(...(await changedRelationships(situation)));
  // Whatever else is wrong with such a table follows from the refusal that it already has.
  const explained = findings.refusals.length > 0;

  const known = byName(history.tables);
  const checks: PlannedCheck[] = [];
  const foreignKeys: Change[] = [];
  for (const table of layout.tables) {
    const live = relations.get(table.name);
    if (live && live.kind !== 'table') continue;
    if (live && !table.primaryKey.every((column) => live.columns.has(column))) {
      if (!explained) findings.refusals.push(inTheWay(table));
      continue;
    }
    if (live) {
      await planColumns(situation, { table, live, known: known.get(table.name) }, findings);
      findings.changes.push(...(await missingPrimaryKey(situation, table, live)));
    } else {
      findings.changes.push(await newTable(situation, table));
    }
    const triggers: string[] = [];
    for (const part of missingParts(situation, table, live)) {
      const statements = await addPart(situation.schema, table.name, part);
      if (part.kind === 'trigger') {
        triggers.push(...statements);
        continue;
      }
      const step = change(describe(table, part), statements);
      if (part.kind === 'check') {
        checks.push({ table, check: part, change: step });
        continue;
      }
      if (!explained) findings.refusals.push(...(await violations(situation, table, part)));
      if (live && part.kind === 'foreign key')
        findings.notices.push(...rivalKeys(table, live, part));
      // Foreign keys wait until every table that they might point at exists.
      (part.kind === 'foreign key' ? foreignKeys : findings.changes).push(step);
    }
    if (triggers.length > 0)
      findings.changes.push(change(`Track changes to ${table.subject}`, triggers));
  }
  findings.changes.push(...foreignKeys);

  const doomed = new Set(prune.map(storageName));
  const found = findLeftovers(situation);
  for (const each of found) if (await isBlankDraft(situation, each)) doomed.add(storageName(each));
  await planPrune(
    situation,
    found.filter((each) => doomed.has(storageName(each))),
    findings,
  );
  // It is too late to suggest keeping what is about to be dropped.
  findings.notices.push(...likelyRenames({ ...situation, history: without(history, doomed) }));
  const leftovers = found.filter((each) => !doomed.has(storageName(each)));
  return { ...findings, checks, leftovers, history, relations };
}

function without({ tables, links }: History, names: ReadonlySet<string>): History {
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

function describe(table: Table, part: Exclude<Part, { kind: 'trigger' }>): string {
  const subject = columnSubject(table, part.column);
  if (part.kind === 'check') return `Require ${part.rule} of ${subject}`;
  return part.kind === 'index' ? `Index ${subject}` : `Link ${subject} to ${part.target}`;
}

async function newTable({ schema }: Situation, table: Table): Promise<Change> {
  const statements = await createTable(schema, table);
  for (const part of table.parts) {
    if (part.kind !== 'foreign key') statements.push(...(await addPart(schema, table.name, part)));
  }
  const description =
    table.kind === 'platform' ? `the built-in table ${table.name}` : `a table for ${table.subject}`;
  return change(`Create ${description}`, statements);
}

async function missingPrimaryKey({ schema }: Situation, table: Table, live: Relation) {
  if (
    table.primaryKey.length === 0 ||
    [...live.parts.values()].some(({ kind }) => kind === 'primary key')
  )
    return [];
  return [change(`Add the primary key of ${table.name}`, await addPrimaryKey(schema, table))];
}

function isSound({ altered }: Situation, live: Relation, part: Part | LivePart): boolean {
  return !altered.has(label(part.kind, live.name, part.name));
}

/** A new table gets all but its foreign keys as it is created. None can point at a view. */
function missingParts(situation: Situation, table: Table, live: Relation | undefined): Part[] {
  return table.parts.filter((part) => {
    if (live?.parts.has(part.name) && isSound(situation, live, part)) return false;
    if (part.kind !== 'foreign key') return live !== undefined;
    return (situation.relations.get(part.target)?.kind ?? 'table') === 'table';
  });
}

function dropStaleParts(situation: Situation): Change[] {
  const { schema, layout, relations } = situation;
  return layout.tables.flatMap((table) => {
    const live = liveTable(relations, table.name);
    if (!live) return [];
    const wanted = byName(table.parts);
    const isStale = (part: LivePart) =>
      wanted.has(part.name) ? !isSound(situation, live, part) : !isResting(table, live, part);
    return [...live.parts.values()]
      .filter((part) => isOurs(part.name) && isStale(part))
      .map((part) =>
        change(`Drop the ${part.kind} ${part.name} from ${table.name}`, [
          dropPart(schema, live.name, part),
        ]),
      );
  });
}

/**
 * The foreign key and index of a relationship that left the model stay with its column. They keep
 * its links true, so that the relationship can come back, as it does after a switch of branch.
 */
function isResting(table: Table, live: Relation, { kind, name, column }: LivePart): boolean {
  if (!column || table.columns.some((each) => live.columns.get(each.name)?.name === column))
    return false;
  return (
    kind === 'foreign key' ||
    [true, false].some((unique) => index(table.name, column, unique).name === name)
  );
}

/** Keys act in the order in which they were made, so one that is there already has the first word. */
function rivalKeys(table: Table, live: Relation, { column, onDelete }: ForeignKey): string[] {
  return [...live.parts.values()]
    .filter((part) => part.kind === 'foreign key' && part.column === column && !isOurs(part.name))
    .filter(({ definition }) => !definition.includes(`ON DELETE ${onDelete}`))
    .map(
      ({ name, definition }) =>
        `${table.name} keeps its constraint ${name}: ${definition}. Drop it if a deletion should simply remove the link.`,
    );
}

function inTheWay(table: Table) {
  return {
    problem: `${table.subject} needs the table ${table.name}, but a table of that name exists without the key ${table.primaryKey.join(', ')}.`,
    remedy: 'Rename or drop that table, or choose another name in the model.',
  };
}
