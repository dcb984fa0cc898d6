/**
 * Links that Journey has and Helium cannot make, because Journey lets a record point at one that does
 * not exist. The column stays null and the link is remembered. For as long as it is, the record reads
 * as if the link were made, so that the null is neither taken for a change nor sent to Journey.
 */
import { idColumn, qualifiedName, quoteName } from '../../model/index.ts';
import { isolatingRefusals, type Transaction } from '../state/index.ts';
import type { Field, SyncedTable } from '../mapping/index.ts';
import { updateRows, type Values } from '../rows.ts';
import type { Session } from '../session.ts';

interface Link {
  readonly id: string;
  readonly target: string;
}

const replacing = `ON CONFLICT (id, table_name, column_name) DO UPDATE
  SET target = excluded.target, since = now() WHERE r.target <> excluded.target`;

/** Takes the links that cannot be made yet out of the rows, and remembers them. */
export async function withPossibleLinks(
  transaction: Transaction,
  table: SyncedTable,
  fields: readonly Field[],
  rows: Values[],
): Promise<Values[]> {
  const { references } = transaction.own;
  for (const field of fields) {
    const { column } = field;
    if (field.target === undefined) continue;
    const links = rows.flatMap(({ id, values }) =>
      values[column] ? { id, target: values[column] } : [],
    );
    const possible = new Set(
      (await possibleLinks(transaction, table, field, links)).map(({ id }) => id),
    );
    const deferred = links.filter(({ id }) => !possible.has(id));
    const waiting = new Set(deferred.map(({ id }) => id));
    await transaction.query(
      `DELETE FROM ${references} WHERE id = ANY ($1) AND table_name = $2 AND column_name = $3`,
      [rows.map(({ id }) => id).filter((id) => !waiting.has(id)), table.name, column],
    );
    if (deferred.length === 0) continue;
    await transaction.query(
      `INSERT INTO ${references} AS r
       SELECT id, $1, $2, target FROM json_to_recordset($3) AS given (id uuid, target uuid) ${replacing}`,
      [table.name, column, JSON.stringify(deferred)],
    );
    for (const { id, values } of rows) if (waiting.has(id)) values[column] = null;
  }
  return rows;
}

/** Deleting these records will clear the links to them in Helium, though not in Journey. */
export async function deferLinksTo(
  transaction: Transaction,
  { tables }: Session,
  { name }: SyncedTable,
  ids: readonly string[],
): Promise<void> {
  for (const table of tables) {
    for (const { column } of table.fields.filter(({ target }) => target === name)) {
      await transaction.query(
        `INSERT INTO ${transaction.own.references} AS r
         SELECT ${idColumn}, $2, $3, ${quoteName(column)} FROM ${table.sql}
         WHERE ${quoteName(column)} = ANY ($1) FOR NO KEY UPDATE ${replacing}`,
        [ids, table.name, column],
      );
    }
  }
}

/** Makes the waiting links from or to the given records that can now be made. */
export async function resolveReferences(
  transaction: Transaction,
  session: Session,
  ids: readonly string[],
): Promise<void> {
  const { references } = transaction.own;
  const waiting = await transaction.query<Link & { table: string; column: string }>(
    `SELECT id, target, table_name AS table, column_name AS column FROM ${references}
     WHERE id = ANY ($1) OR target = ANY ($1) ORDER BY since, id`,
    [ids],
  );
  for (const table of waiting.length > 0 ? session.tables : []) {
    for (const field of table.fields) {
      const { column } = field;
      const links = waiting.filter((link) => link.table === table.name && link.column === column);
      if (links.length === 0 || field.target === undefined) continue;
      // A link that someone has set since then stands.
      const rows = await transaction.query<{ id: string }>(
        `SELECT ${idColumn} AS id FROM ${table.sql}
         WHERE ${idColumn} = ANY ($1) AND num_nulls(${quoteName(column)}) = 1 FOR NO KEY UPDATE`,
        [links.map(({ id }) => id)],
      );
      const unset = new Set(rows.map(({ id }) => id));
      const wanted = links.filter(({ id }) => unset.has(id));
      const possible = await possibleLinks(transaction, table, field, wanted);
      const refused = await isolatingRefusals(transaction, possible, (some) => {
        const values = some.map(({ id, target }) => ({ id, values: { [column]: target } }));
        return updateRows(transaction, table, [field], values);
      });
      const done = [
        ...links.filter(({ id }) => !unset.has(id)),
        ...possible.filter((link) => !refused.has(link)),
      ];
      await transaction.query(
        `DELETE FROM ${references} WHERE id = ANY ($1) AND table_name = $2 AND column_name = $3`,
        [done.map(({ id }) => id), table.name, column],
      );
    }
  }
}

/** Those whose target exists and, for a one-to-one link, is not taken. The targets are locked. */
async function possibleLinks<T extends Link>(
  transaction: Transaction,
  table: SyncedTable,
  { column, target = '', unique }: Field,
  links: readonly T[],
): Promise<T[]> {
  if (links.length === 0) return [];
  const holder = `(SELECT ${idColumn} FROM ${table.sql} h WHERE h.${quoteName(column)} = t.${idColumn} LIMIT 1)`;
  const rows = await transaction.query<{ target: string; holder: string | null }>(
    `SELECT t.${idColumn} AS target, ${unique ? holder : 'NULL'} AS holder
     FROM ${qualifiedName(transaction.schema, target)} t
     WHERE t.${idColumn} = ANY ($1) FOR KEY SHARE OF t`,
    [[...new Set(links.map((link) => link.target))]],
  );
  const holders = new Map(rows.map((row) => [row.target, row.holder]));
  return links.filter((link) => {
    if (unique && holders.get(link.target) === null) holders.set(link.target, link.id);
    return unique ? holders.get(link.target) === link.id : holders.has(link.target);
  });
}
