/**
 * Backfills the fields that have just begun to be synced.
 *
 * A record is always sent whole. So without this, the side that lacks a new field's value would,
 * with its next change to any other field, clear the value that the other side has.
 */
import { expected, idColumn, quoteName } from '../model/index.ts';
import { withPossibleLinks } from './inbound/references.ts';
import type { Listed } from './journey/index.ts';
import {
  isolatingRefusals,
  readRows,
  readRecordStates,
  recordSyncedVersions,
  type Transaction,
} from './state/index.ts';
import {
  asUuid,
  digestOf,
  toHelium,
  ConversionError,
  type Field,
  type SyncedTable,
} from './mapping/index.ts';
import { retrying } from './retry.ts';
import { updateRows, type Values } from './rows.ts';
import type { Session } from './session.ts';
import type { Report } from './working-directory.ts';

/** The synced columns of each table. */
type Pairing = Record<string, string[]>;

/** The new pairing is recorded last, and the backfill is idempotent, so it is safe to interrupt. */
export async function backfillNewFields(session: Session): Promise<void> {
  const { connection, tables, log } = session;
  const [row] = await connection.write((transaction) =>
    transaction.query<{ paired: Pairing }>(`SELECT paired FROM ${transaction.own.position}`),
  );
  const pairing = new Map(Object.entries(expected(row, 'the position').paired));
  for (const table of tables) {
    const before = pairing.get(table.name);
    const synced = [...table.fields, ...table.files].filter((each) => each.pulled || each.pushed);
    const added = synced.filter(({ column }) => before && !before.includes(column));
    pairing.set(
      table.name,
      synced.map(({ column }) => column),
    );
    if (added.length === 0) continue;
    log(`Newly synced: ${added.map(({ name }) => `${table.object.name}.${name}`).join(', ')}.`);
    for (const { column } of added.filter(({ pushed }) => pushed)) {
      await connection.write((transaction) => queueValues(transaction, table, column));
    }
    const wanted = table.pulledFields.filter((field) => added.includes(field));
    if (wanted.length > 0) await fetchValues(session, table, wanted);
  }
  await connection.write((transaction) =>
    transaction.query(`UPDATE ${transaction.own.position} SET paired = $1`, [
      Object.fromEntries(pairing),
    ]),
  );
}

/**
 * Queues the rows as attempted, since only then does a row count as changed although its version is
 * the synced one.
 */
async function queueValues(transaction: Transaction, table: SyncedTable, column: string) {
  await transaction.query(
    `INSERT INTO ${transaction.own.outbox} AS outbox (id, table_name, attempted)
     SELECT ${idColumn}, $1, $2 FROM ${table.sql} WHERE ${quoteName(column)} IS NOT NULL ORDER BY 1
     ON CONFLICT (id, table_name) DO UPDATE
     SET attempted = outbox.attempted || excluded.attempted, resting = false`,
    [table.name, table.files.some((file) => file.column === column) ? [column] : []],
  );
}

async function fetchValues(session: Session, table: SyncedTable, fields: readonly Field[]) {
  const { journey, connection, config, totals } = session;
  const policy = {
    doing: `download the records of ${table.object.name}`,
    retries: config.journeyToHelium.downloadOplogMaxRetries,
    delayMinutes: config.journeyToHelium.downloadOplogRetryDelayMins,
  };
  for (let skip = 0; ;) {
    const { objects, more } = await retrying(session, policy, () =>
      journey.objects(table.type, skip),
    );
    totals.pulled += await connection.write((transaction) =>
      takeValues(transaction, session, table, fields, objects),
    );
    if (!more || objects.length === 0) return;
    skip += objects.length;
  }
}

/** Gives the number of rows that were changed. */
async function takeValues(
  transaction: Transaction,
  { config, firstVersion }: Session,
  table: SyncedTable,
  fields: readonly Field[],
  objects: readonly Listed[],
): Promise<number> {
  const records = new Map(
    objects.flatMap((each) => (asUuid(each.id) ? [[each.id.toLowerCase(), each]] : [])),
  );
  const report = (kind: Report['kind'], id: string, message: string) =>
    transaction.report({ kind, object: table.object.name, id, message, record: records.get(id) });
  const stateOf = await readRecordStates(transaction, table, [...records.keys()], {
    firstVersion,
    lock: true,
  });
  const written = new Set<string>();

  for (const field of fields) {
    const { name, key, column } = field;
    const rows: Values[] = [];
    for (const [id, record] of records) {
      const { row } = stateOf(id);
      if (!row || !Object.hasOwn(record, key)) continue;
      try {
        const theirs = toHelium(field, record[key], config.journeyToHelium.implicitlyConvertValues);
        if (theirs === null) continue;
        const values = { [column]: theirs };
        if (!field.pushed || row.values[column] === null) rows.push({ id, values });
        else if (digestOf([field], values) !== digestOf([field], row.values))
          report('conflicts', id, `Both sides had a value for ${name}, and Helium's won`);
      } catch (error) {
        if (!(error instanceof ConversionError)) throw error;
        report('helium-errors', id, `Helium did not take it: ${key} ${error.message}`);
      }
    }
    const possible = await withPossibleLinks(transaction, table, [field], rows);
    const refused = await isolatingRefusals(transaction, possible, async (some) => {
      for (const id of await updateRows(transaction, table, [field], some)) written.add(id);
    });
    for (const [{ id }, reason] of refused)
      report('helium-errors', id, `Helium did not take ${name}: ${reason}`);
  }

  // Recording the rows' versions as synced keeps the write from being sent back to Journey.
  const agreed = [...written].filter((id) => !stateOf(id).changed);
  await recordSyncedVersions(transaction, table, await readRows(transaction, table, agreed));
  return written.size;
}
