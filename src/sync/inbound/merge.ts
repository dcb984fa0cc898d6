/** Decides what becomes of each oplog entry: it is an echo, or is written, or has to wait. */
import { oplogEntry, parseJson, toJson } from '../journey/index.ts';
import { forget, readRecordStates, type Transaction } from '../state/index.ts';
import type { SyncedTable } from '../mapping/index.ts';
import { groupBy } from '../pipeline.ts';
import type { Session } from '../session.ts';
import { recordAttachments } from './attachments.ts';
import {
  incomingChangeOf,
  isIdentified,
  reportOn,
  type IncomingChange,
  type IdentifiedChange,
} from './convert.ts';
import { classifyChanges, type SentWrite, type ClassifiedChanges } from './echo-suppression.ts';
import { confirmByEcho } from './recovery.ts';
import { resolveReferences } from './references.ts';
import { writeIncomingChanges, writePulledOnlyFields } from './write.ts';

/** A record whose held entry is to be looked at again, although nothing new has come for it. */
export interface Revisit {
  readonly table: string;
  readonly id: string;
}

/** Gives the number of records that were changed. */
export async function merge(
  transaction: Transaction,
  session: Session,
  incomingChanges: readonly IncomingChange[],
  revisits: readonly Revisit[] = [],
): Promise<number> {
  for (const unidentified of incomingChanges.filter(
    ({ id, deleted }) => id === undefined && !deleted,
  )) {
    transaction.report(
      reportOn(unidentified, 'helium-errors', 'Helium cannot hold it: its id is not a UUID'),
    );
  }
  const byTable = groupBy(incomingChanges.filter(isIdentified), ({ table }) => table);
  const touched: string[] = [];
  let written = 0;
  for (const table of session.tables) {
    const byId = groupBy(byTable.get(table) ?? [], ({ id }) => id);
    for (const { id } of revisits.filter((each) => each.table === table.name)) byId.set(id, []);
    if (byId.size === 0 || !table.pulled) continue;
    const result = await mergeTable(transaction, session, table, byId);
    touched.push(...result.applied);
    written += result.written;
  }
  if (touched.length > 0) await resolveReferences(transaction, session, touched);
  return written;
}

async function mergeTable(
  transaction: Transaction,
  session: Session,
  table: SyncedTable,
  incomingChanges: ReadonlyMap<string, readonly IdentifiedChange[]>,
): Promise<{ applied: string[]; written: number }> {
  const ids = [...incomingChanges.keys()];
  const held = await readHeld(transaction, session, table, ids);
  const sent = await readSent(transaction, table, ids);
  const records = [...incomingChanges].map(([id, entries]) => ({
    id,
    ...classifyChanges(held.get(id)?.incoming, entries, sent.get(id) ?? []),
  }));
  for (const lostChange of records.flatMap(({ overwritten }) => overwritten)) {
    transaction.report(
      reportOn(lostChange, 'conflicts', "It changed on both sides, and Helium's version won"),
    );
  }
  await recordEchoes(transaction, table, records);
  if (session.recovering) await confirmByEcho(transaction, table, records);

  const free = records.filter(({ id, foreign }) => foreign.length > 0 && !sent.has(id));
  const stateOf = await readRecordStates(
    transaction,
    table,
    free.map(({ id }) => id),
    { firstVersion: session.firstVersion, lock: true },
  );
  const due = free.filter(({ id }) => !stateOf(id).changed);
  const { refused, written } = await writeIncomingChanges(
    transaction,
    session,
    table,
    due.map(({ foreign }) => foreign),
    stateOf,
  );
  const applied = new Set(due.map(({ id }) => id).filter((id) => !refused.has(id)));

  const settled = records.filter(({ id, foreign }) => applied.has(id) || foreign.length === 0);
  await forget(
    transaction,
    table,
    settled.map(({ id }) => id).filter((id) => held.has(id)),
    ['held'],
  );
  const waiting = records.flatMap(({ id, foreign }) => {
    const latest = foreign.at(-1);
    const [before, reason] = [held.get(id), refused.get(id)];
    if (!latest || applied.has(id)) return [];
    if (latest === before?.incoming && (before.refused || reason === undefined)) return [];
    if (reason !== undefined) {
      transaction.report(reportOn(latest, 'helium-errors', `Helium did not take it: ${reason}`));
    }
    return { id, entry: toJson(latest.entry), refused: reason !== undefined };
  });
  await hold(transaction, table, waiting);
  return { applied: [...applied], written };
}

/** An echo is not written to Helium, except for the fields and files that we did not send. */
async function recordEchoes(
  transaction: Transaction,
  table: SyncedTable,
  records: readonly ClassifiedChanges[],
): Promise<void> {
  const heard = records.flatMap(({ echoes }) => echoes.map(({ sent }) => sent));
  if (heard.length === 0) return;
  await transaction.query(`UPDATE ${transaction.own.sent} SET heard = true WHERE ctid = ANY ($1)`, [
    heard.map(({ ctid }) => ctid),
  ]);
  const latest = records.flatMap(({ echoes, awaited }) => {
    const incoming = echoes.at(-1)?.incoming;
    return incoming && !incoming.deleted ? { incoming, echoes, awaited } : [];
  });
  await writePulledOnlyFields(
    transaction,
    table,
    latest.map(({ incoming }) => incoming),
  );
  await recordAttachments(transaction, table, latest);
}

async function readSent(transaction: Transaction, table: SyncedTable, ids: readonly string[]) {
  const rows = await transaction.query<SentWrite>(
    `SELECT ctid, id, digest, files, cleared, confirmed, heard FROM ${transaction.own.sent}
     WHERE id = ANY ($1) AND table_name = $2 ORDER BY id, request, place`,
    [ids, table.name],
  );
  return groupBy(rows, ({ id }) => id);
}

async function readHeld(
  transaction: Transaction,
  { config }: Session,
  table: SyncedTable,
  ids: readonly string[],
) {
  const rows = await transaction.query<{ id: string; entry: string; refused: boolean }>(
    `SELECT id, entry, refused_at IS NOT NULL AS refused FROM ${transaction.own.held}
     WHERE id = ANY ($1) AND table_name = $2`,
    [ids, table.name],
  );
  const implicit = config.journeyToHelium.implicitlyConvertValues;
  return new Map(
    rows.map(({ id, entry, refused }) => {
      const incoming = {
        ...incomingChangeOf(table, oplogEntry.parse(parseJson(entry)), implicit),
        id,
      };
      return [id, { incoming, refused }];
    }),
  );
}

/** An entry holds the whole record, so the latest is the only one worth keeping. */
async function hold(
  transaction: Transaction,
  table: SyncedTable,
  entries: readonly { id: string; entry: string; refused: boolean }[],
): Promise<void> {
  if (entries.length === 0) return;
  await transaction.query(
    `INSERT INTO ${transaction.own.held}
     SELECT id, $1, entry, CASE WHEN refused THEN now() END
     FROM json_to_recordset($2) AS given (id uuid, entry text, refused boolean)
     ON CONFLICT (id, table_name) DO UPDATE SET entry = excluded.entry, refused_at = excluded.refused_at`,
    [table.name, JSON.stringify(entries)],
  );
}
