/** Compares a layout with the live schema, and says what would make the one the other. */
import type { Model } from '../../model/index.ts';
import type { Relation } from './catalogue.ts';
import { change, exclusive, type Change } from './change.ts';
import { planColumns } from './columns.ts';
import { addElement, addPrimaryKey, createTable } from './ddl.ts';
import {
  conflictingForeignKeys,
  dropStaleElements,
  missingElements,
  planElement,
} from './elements.ts';
import { isEmptyProvisional } from './provisional.ts';
import { renameText, type Rename } from './former-names.ts';
import { byName, type ManagedSchema } from './managed.ts';
import type { Table } from './layout.ts';
import { findOrphans, likelyRenames, planPrune, storageName, without } from './orphans.ts';
import { changedRelationships } from './multiplicity.ts';
import { violations, type Storage } from './preconditions.ts';
import type { Check } from './table-elements.ts';
import { planRenames } from './renames.ts';
import { emptyLog, logged } from './rename-log.ts';
import { positionOf, reverseRenames, takenNamesRefusal } from './reverse-renames.ts';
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
  requests: Requests,
): Promise<SchemaPlan> {
  const renaming: Findings = { changes: [], refusals: [], notices: [] };
  const renames = goingBack(before, model, requests, renaming);
  // A rename to the same name moves nothing. It is only logged, to say that the name is meant.
  const moving = renames.filter(({ from, to }) => from !== to);
  const context = await planRenames(before, model, moving, renaming);
  const { layout, relations } = context;
  const log = logged(before.managed.log ?? emptyLog, renames, model, before.release);
  const managed = { ...context.managed, log };
  const findings = {
    ...renaming,
    changes: [...(await dropStaleElements(context)), ...renaming.changes],
  };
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
      if (element.kind === 'trigger') {
        triggers.push(...(await addElement(context.schema, table.name, element)));
        continue;
      }
      const step = await planElement(context, table, element);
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
      findings.changes.push(
        change(`Track changes to ${table.subject}`, triggers, {
          blocks: 'writes',
          tables: [table.name],
        }),
      );
  }
  findings.changes.push(...foreignKeys);

  const pruned = new Set(requests.prune?.map(storageName));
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

/**
 * Data that was renamed goes back under its old name for a release that had it there. Any other
 * model may mean something new by that name, so the user has to say.
 */
function goingBack(context: PlanContext, model: Model, requests: Requests, findings: Findings) {
  const { renames = [], prune = [] } = requests;
  const position = positionOf(context.managed, context.release, context.isEarlierRelease);
  const reversals = reverseRenames(context.managed, model, position, renames);
  if (reversals.some(({ taken }) => taken.length > 0)) {
    findings.refusals.push(takenNamesRefusal(reversals));
    return renames;
  }
  // Pruning frees an old name for a new model, but must not drop an earlier release's own data.
  const pruned = new Set(position === undefined ? prune.map(storageName) : []);
  const reversed = reverseRenames(without(context.managed, pruned), model, position, renames).map(
    ({ object, from, to }) => ({ object, from, to }),
  );
  if (reversed.length === 0) return renames;
  const flags = reversed.map(renameText).join(' ');
  if (position !== undefined) {
    findings.notices.push(`The data is given the names that it had in this release: ${flags}.`);
  } else {
    const names = reversed.map(({ from, to }) => `${to} was renamed to ${from}`).join(', and ');
    findings.refusals.push({
      problem: `The model has an old name again, and would see none of its data: ${names}.`,
      remedy: `To bring the data back, run "helium migrate ${flags}". If the name now means something else, first migrate with --prune to a model that has neither name.`,
    });
  }
  return [...renames, ...reversed];
}

async function newTable({ schema }: PlanContext, table: Table): Promise<Change> {
  const statements = await createTable(schema, table);
  for (const element of table.elements) {
    if (element.kind !== 'foreign key')
      statements.push(...(await addElement(schema, table.name, element)));
  }
  return table.kind === 'platform'
    ? change(`Create the built-in table ${table.name}`, statements, { purpose: 'built-in' })
    : change(`Create a table for ${table.subject}`, statements);
}

async function missingPrimaryKey({ schema }: PlanContext, table: Table, live: Relation) {
  if (
    table.primaryKey.length === 0 ||
    [...live.elements.values()].some(({ kind }) => kind === 'primary key')
  )
    return [];
  return [
    change(
      `Add the primary key of ${table.name}`,
      await addPrimaryKey(schema, table),
      exclusive(table.name, { duration: 'scan' }),
    ),
  ];
}

function nameConflict(table: Table) {
  return {
    problem: `${table.subject} needs the table ${table.name}, but a table of that name exists without the key ${table.primaryKey.join(', ')}.`,
    remedy: 'Rename or drop that table, or choose another name in the model.',
  };
}
