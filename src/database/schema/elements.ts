/** Compares the constraints, indexes and triggers of a table with those that it should have. */
import { isValid, label, liveTable, type LiveElement, type Relation } from './catalogue.ts';
import { change, exclusive, type Change } from './change.ts';
import { addElement, dropElement } from './ddl.ts';
import { columnSubject, type Table } from './layout.ts';
import { byName } from './managed.ts';
import type { PlanContext } from './plan-context.ts';
import {
  index,
  isOurs,
  type Check,
  type ForeignKey,
  type Index,
  type TableElement,
} from './table-elements.ts';
import { dropUnfinishedCopy } from './widening.ts';

export async function planElement(
  { schema, relations }: PlanContext,
  table: Table,
  element: Check | ForeignKey | Index,
): Promise<Change> {
  const live = liveTable(relations, table.name);
  const subject = columnSubject(table, element.column);
  const statements = await addElement(schema, table.name, element);
  const tables = [table.name];
  const purpose = table.kind === 'platform' && !live ? 'built-in' : undefined;
  const impact = { tables, purpose, adds: element, duration: live ? 'scan' : 'moment' } as const;
  switch (element.kind) {
    case 'index':
      return change(`Index ${subject}`, statements, { ...impact, blocks: 'writes' });
    case 'foreign key':
      return change(`Link ${subject} to ${element.target}`, statements, {
        ...impact,
        tables: [table.name, element.target],
        blocks: live || relations.has(element.target) ? 'writes' : 'nothing',
      });
    case 'check':
      return change(`Require ${element.rule} of ${subject}`, statements, {
        ...impact,
        blocks: 'reads and writes',
        breaks: breakage(table, element, live),
      });
  }
}

function breakage(table: Table, check: Check, live: Relation | undefined) {
  const { column, rule } = check;
  const subject = columnSubject(table, column);
  if (live && keepsLimit(live, check)) return undefined;
  if (live?.columns.has(column))
    return `The running release does not check ${rule} of ${subject}, and its writes that break it will fail.`;
  if (rule !== 'notnull()') return undefined;
  return `The running release does not set ${subject}, which is to be not null, so its inserts of ${table.subject} will fail. To avoid that, give the column a DEFAULT in a script, or add the validator in a later release.`;
}

/** The limit in one of our checks, as PostgreSQL prints it: `CHECK ((fee >= '-5'::integer))`. */
const printedLimit = /^CHECK \(+(char_length\()?\S+ ([<>])= \(*'?(-?[\d.]+(?:e[+-]?\d+)?)/;

/** A check is also replaced when its column changes type or its limit is eased, which breaks nothing. */
function keepsLimit(live: Relation, { column, rule }: Check): boolean {
  const [, side, measure, limit] = /^(min|max)(val|len)\((.+)\)$/.exec(rule) ?? [];
  return [...live.elements.values()].some((element) => {
    if (element.kind !== 'check' || element.column !== column || !isOurs(element.name))
      return false;
    const [, ofLength, operator, present] = printedLimit.exec(element.definition) ?? [];
    if (measure !== (ofLength ? 'len' : 'val')) return false;
    return side === 'min'
      ? operator === '>' && Number(present) >= Number(limit)
      : operator === '<' && Number(present) <= Number(limit);
  });
}

/** Neither changed by hand, nor left unfinished by an online migration. */
export function isSound({ altered }: PlanContext, live: Relation, element: LiveElement): boolean {
  return isValid(element) && !altered.has(label(element.kind, live.name, element.name));
}

/** A new table gets all but its foreign keys as it is created. None can point at a view. */
export function missingElements(
  context: PlanContext,
  table: Table,
  live: Relation | undefined,
): TableElement[] {
  return table.elements.filter((element) => {
    const present = live?.elements.get(element.name);
    if (live && present && isSound(context, live, present)) return false;
    if (element.kind !== 'foreign key') return live !== undefined;
    return (context.relations.get(element.target)?.kind ?? 'table') === 'table';
  });
}

/** They go before anything is renamed, so the statements use the present names. */
export async function dropStaleElements(context: PlanContext): Promise<Change[]> {
  const { schema, layout, relations } = context;
  const changes: Change[] = [];
  for (const table of layout.tables) {
    const live = liveTable(relations, table.name);
    if (!live) continue;
    const wanted = byName(table.elements);
    for (const [name, element] of live.elements) {
      const stays = wanted.has(name)
        ? isSound(context, live, element)
        : !isOurs(name) || belongsToOrphan(table, live, element);
      if (stays) continue;
      const description = `Drop the ${element.kind} ${element.name} from ${table.name}`;
      const statements = await dropElement(schema, live.name, element);
      changes.push(change(description, statements, exclusive(table.name)));
    }
  }
  for (const [table, live] of relations)
    changes.push(...(await dropUnfinishedCopy(schema, table, live)));
  return changes;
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
export function conflictingForeignKeys(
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
