/** Refuses a relationship whose kind or target has changed, with the SQL that would convert it. */
import { qualifiedName, quoteName, tableName } from '../../model/index.ts';
import { liveTable } from './catalogue.ts';
import type { Refusal } from './change.ts';
import { addElement, alterTable, dropElement, dropStorage } from './ddl.ts';
import { sameName } from './former-names.ts';
import { isStored } from './managed.ts';
import { endKey, keyColumn, storageKey, type Link } from './links.ts';
import { index } from './table-elements.ts';
import type { PlanContext } from './plan-context.ts';

export async function changedRelationships(context: PlanContext): Promise<Refusal[]> {
  const { layout, managed, relations } = context;
  const past = new Map(managed.links.map((link) => [endKey(link), link]));
  const refusals = new Map<string, Refusal>();
  // Of the two ends, the one in the source comes last and so is the one reported.
  const ends = layout.links.toSorted(
    (a, b) => Number(a.origin === 'declared') - Number(b.origin === 'declared'),
  );
  for (const now of ends) {
    const before = past.get(endKey(now));
    if (!before || !isStored(relations, before)) continue;
    const refusal = await compare(context, before, now);
    if (refusal) refusals.set(storageKey(before), refusal);
  }
  return [...refusals.values()];
}

async function compare(
  context: PlanContext,
  before: Link,
  now: Link,
): Promise<Refusal | undefined> {
  const { schema, layout } = context;
  const subject = `${now.owner}.${now.name}`;
  if (!sameName(before.target, now.target)) {
    const gone = !layout.tables.some(({ name }) => name === tableName(before.target));
    const rename = gone
      ? `If the object was renamed, add --rename ${before.target}=${now.target}. `
      : '';
    return {
      problem: `${subject} holds links to ${before.target}, but the model now points it at ${now.target}.`,
      remedy: `${rename}Give the relationship a new name, or discard its links yourself:`,
      sql: await dropStorage(schema, before.table, keyColumn(before)),
    };
  }
  const sameKind = before.multiplicity === now.multiplicity;
  if (sameKind && before.table === now.table && ownsColumn(before) === ownsColumn(now))
    return undefined;
  const sql = await conversion(context, before, now);
  if (sql.length === 0) return undefined;
  return {
    problem: sameKind
      ? `${subject} is now declared at its other end, which keeps its links in another place.`
      : `${subject} is @${before.multiplicity} in the database, but @${now.multiplicity} in the model.`,
    remedy: 'Change the model back, or convert the links yourself:',
    sql,
  };
}

function ownsColumn(link: Link): boolean {
  return keyColumn(link) === link.targetColumn;
}

/** Nothing once it has been done. It fails, rather than choose, where links do not fit the new kind. */
async function conversion({ schema, relations }: PlanContext, before: Link, now: Link) {
  const column = keyColumn(now);
  if (column !== undefined && before.table === now.table && keyColumn(before) === column) {
    const outgoing = index(now.table, column, before.multiplicity === 'OneToOne');
    const incoming = index(now.table, column, now.multiplicity === 'OneToOne');
    const live = liveTable(relations, now.table);
    if (!live?.elements.has(outgoing.name)) return [];
    return [
      ...(await addElement(schema, now.table, incoming)),
      ...(await dropElement(schema, now.table, outgoing)),
    ];
  }

  const [own, target] = [now.ownColumn, now.targetColumn].map(quoteName);
  const [oldOwn, oldTarget] = [before.ownColumn, before.targetColumn].map(quoteName);
  const table = qualifiedName(schema, now.table);
  const links = `SELECT ${oldOwn} AS own, ${oldTarget} AS target FROM ${qualifiedName(schema, before.table)} WHERE ${oldOwn} IS NOT NULL AND ${oldTarget} IS NOT NULL`;
  const drop = await dropStorage(schema, before.table, keyColumn(before));
  if (column === undefined) {
    return [`CREATE TABLE ${table} (${own}, ${target}) AS ${links}`, ...drop];
  }
  const [value, row] = ownsColumn(now) ? ['target', 'own'] : ['own', 'target'];
  const fill = `UPDATE ${table} t SET ${quoteName(column)} = (SELECT ${value} FROM (${links}) link WHERE ${row} = t._id_)`;
  return [alterTable(schema, now.table, `ADD ${quoteName(column)} uuid`), fill, ...drop];
}
