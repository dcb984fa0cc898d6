/** Writes Journey's records to the app's tables, a table at a time. */
import { tracking } from '../../database/index.ts';
import { idColumn, qualifiedName, quoteName } from '../../model/index.ts';
import {
  forget,
  isolatingRefusals,
  readRows,
  readRecordStates,
  recordSyncedVersions,
  type RecordState,
  type Transaction,
} from '../state/index.ts';
import { toJourney, type Field, type SyncedTable } from '../mapping/index.ts';
import { insertRows, updateRows, type Values } from '../rows.ts';
import type { Session } from '../session.ts';
import { recordAttachments } from './attachments.ts';
import { attachmentOf, reportOn, type IdentifiedChange } from './convert.ts';
import { deferLinksTo, withPossibleLinks } from './references.ts';

interface Written {
  /** The reason, by id. There is none if the app has just made the record itself: that is a conflict. */
  readonly refused: ReadonlyMap<string, string | undefined>;
  readonly written: number;
}

/** Takes the entries of each record, in order. The rows are locked, and have no change to lose. */
export async function writeIncomingChanges(
  transaction: Transaction,
  session: Session,
  table: SyncedTable,
  records: readonly (readonly IdentifiedChange[])[],
  stateOf: (id: string) => RecordState,
): Promise<Written> {
  const { optimiseOplog } = session.config.journeyToHelium;
  const latest = records.flatMap((entries) => entries.at(-1) ?? []);
  const deletions = latest.filter(({ deleted }) => deleted);
  const toDelete = new Set(deletions.map(({ id }) => id));
  const saves = records
    .flatMap((entries) => entries.findLast(({ deleted }) => !deleted) ?? [])
    .filter(({ id }) => !(optimiseOplog && toDelete.has(id)));

  const refused = new Map<string, string | undefined>();
  const changed = new Set<string>();
  for (const { id, conversionError } of saves)
    if (conversionError !== undefined) refused.set(id, conversionError);
  const unsaved = await isolatingRefusals(
    transaction,
    saves.filter(({ id }) => !refused.has(id)),
    async (some) => {
      for (const id of await save(transaction, table, some, stateOf)) changed.add(id);
    },
  );
  for (const [{ id }, reason] of unsaved) refused.set(id, reason);
  const fresh = [...unsaved.keys()].map(({ id }) => id).filter((id) => !stateOf(id).row);
  const raced = await createdConcurrently(transaction, session, table, fresh);
  const stored = saves.map(({ id }) => id).filter((id) => !refused.has(id));
  for (const id of toDelete) refused.delete(id);
  for (const id of raced) refused.set(id, undefined);
  // Only locked rows are deleted. A row that the app has created since they were read is kept.
  const inserted = new Set(stored);
  const undeleted = await isolatingRefusals(
    transaction,
    [...toDelete].filter((id) => inserted.has(id) || stateOf(id).row),
    async (some) => {
      for (const id of await remove(transaction, session, table, some)) changed.add(id);
    },
  );
  for (const [id, reason] of undeleted) refused.set(id, reason);

  const applied = latest.filter(({ id }) => !refused.has(id));
  const saved = applied.filter(({ deleted }) => !deleted);
  // Recording the row's version as synced keeps the write from being sent back to Journey.
  await recordSyncedVersions(transaction, table, await readRows(transaction, table, stored));
  const gone = [...toDelete].filter((id) => !refused.has(id));
  await forget(transaction, table, gone, ['agreed', 'references', 'files']);
  await forget(
    transaction,
    table,
    applied.map(({ id }) => id).filter((id) => stateOf(id).queued),
    ['outbox'],
  );
  await recordAttachments(
    transaction,
    table,
    saved.map((incoming) => ({ incoming, echoes: [], awaited: [] })),
  );
  return { refused, written: changed.size };
}

/** Those that the app has made since they were found absent, even if it has deleted them again. */
async function createdConcurrently(
  transaction: Transaction,
  { firstVersion }: Session,
  table: SyncedTable,
  ids: readonly string[],
): Promise<string[]> {
  const stateOf = await readRecordStates(transaction, table, ids, { firstVersion, lock: false });
  return ids.filter((id) => stateOf(id).row !== undefined || stateOf(id).changed);
}

/** The fields that Journey alone writes take no part in a conflict: they come with any entry. */
export async function writePulledOnlyFields(
  transaction: Transaction,
  table: SyncedTable,
  incomingChanges: readonly IdentifiedChange[],
): Promise<void> {
  const fields = table.pulledFields.filter(({ pushed }) => !pushed);
  if (fields.length === 0) return;
  const convertible = incomingChanges.filter(
    ({ conversionError }) => conversionError === undefined,
  );
  const refused = await isolatingRefusals(transaction, convertible, async (some) =>
    updateRows(transaction, table, fields, await rowsOf(transaction, table, fields, some)),
  );
  for (const [incoming, reason] of refused) {
    transaction.report(reportOn(incoming, 'helium-errors', `Helium did not take it: ${reason}`));
  }
}

/** Not an upsert, which would test the constraints of columns that an update leaves alone. */
async function save(
  transaction: Transaction,
  table: SyncedTable,
  incomingChanges: readonly IdentifiedChange[],
  stateOf: (id: string) => RecordState,
): Promise<string[]> {
  const fields = table.pulledFields;
  const rows = await rowsOf(transaction, table, fields, incomingChanges);
  const fresh = rows.filter(({ id }) => !stateOf(id).row);
  const present = rows.filter(({ id }) => stateOf(id).row);
  for (const row of present) keepExactTimes(fields, row, stateOf(row.id));
  // A blob that must not be null is empty until its file has been fetched.
  const required = table.files.filter((file) => file.required && file.pulled);
  const objects = new Map(incomingChanges.map(({ id, entry }) => [id, entry.object]));
  for (const { id, values } of fresh) {
    for (const file of required) {
      values[file.column] = attachmentOf(objects.get(id) ?? {}, file).id === null ? null : '';
    }
  }
  const placeholders = required.map(({ column }) => ({ column, sqlType: 'bytea' }));
  return [
    ...(await updateRows(transaction, table, fields, present)),
    ...(await insertRows(transaction, table, [...fields, ...placeholders], fresh)),
  ];
}

/**
 * Journey stores times less precisely than Helium, and the rounded time must not overwrite the
 * exact one.
 */
function keepExactTimes(fields: readonly Field[], { values }: Values, { row }: RecordState): void {
  for (const { kind, journey, column } of fields) {
    const ours = kind === 'datetime' && row?.values[column];
    if (ours && toJourney(kind, journey, ours) === toJourney(kind, journey, values[column] ?? null))
      values[column] = ours;
  }
}

function rowsOf(
  transaction: Transaction,
  table: SyncedTable,
  fields: readonly Field[],
  incomingChanges: readonly IdentifiedChange[],
): Promise<Values[]> {
  const rows = incomingChanges.map(({ id, values }) => ({ id, values: { ...values } }));
  return withPossibleLinks(transaction, table, fields, rows);
}

async function remove(
  transaction: Transaction,
  session: Session,
  table: SyncedTable,
  ids: readonly string[],
): Promise<string[]> {
  const { deletions, transactionColumn } = tracking;
  const chosen = `${table.sql} WHERE ${idColumn} = ANY ($1)`;
  await transaction.query(`SELECT FROM ${chosen} FOR UPDATE`, [ids]);
  await deferLinksTo(transaction, session, table, ids);
  const removed = await transaction.query<{ id: string }>(
    `DELETE FROM ${chosen} RETURNING ${idColumn} AS id`,
    [ids],
  );
  await transaction.query(
    `DELETE FROM ${qualifiedName(transaction.schema, deletions.table)}
     WHERE ${transactionColumn} = txid_current() AND ${quoteName(deletions.idColumn)} = ANY ($1)
       AND ${deletions.tableColumn} = $2`,
    [ids, table.name],
  );
  return removed.map(({ id }) => id);
}
