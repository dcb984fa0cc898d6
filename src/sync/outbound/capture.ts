/**
 * Finds what has changed in Helium, and queues it in the outbox without its leaving PostgreSQL.
 *
 * Versions are handed out before their transactions commit, so "everything after version N" would
 * skip a transaction that commits late. The position is a snapshot instead: what is new is whatever
 * was written by a transaction that the last snapshot could not see.
 */
import { tracking } from '../../database/index.ts';
import { expected, idColumn, qualifiedName } from '../../model/index.ts';
import { latestVersion, versionOf, type Transaction } from '../state/index.ts';
import type { SyncedTable } from '../mapping/index.ts';
import type { Session } from '../session.ts';

interface Snapshots {
  readonly previous: string;
  readonly current: string;
  /** The tables that `previous` covers. Any other table is read whole. */
  readonly captured: readonly string[];
}

const requeueIfQueued =
  'ON CONFLICT (id, table_name) DO UPDATE SET resting = false WHERE outbox.resting';

/** Gives the latest version that there was at the time. */
export async function capture(transaction: Transaction, session: Session): Promise<bigint> {
  const { own } = transaction;
  const tables = session.tables.filter(({ pushed }) => pushed);
  const names = tables.map(({ name }) => name);
  const version = await latestVersion(transaction);
  const [row] = await transaction.query<Snapshots>(
    `SELECT snapshot AS previous, txid_current_snapshot()::text AS current,
       CASE WHEN home = tableoid AND txid_snapshot_xmax(snapshot::txid_snapshot) <= txid_current()
         THEN captured_tables ELSE '{}' END AS captured
     FROM ${own.position}`,
  );
  const snapshots = expected(row, 'the position');
  for (const table of tables)
    await captureRows(transaction, table, snapshots, session.firstVersion);
  await captureDeletions(transaction, names, session.firstVersion);
  await transaction.query(
    `UPDATE ${own.position} SET snapshot = $1, captured_tables = $2, home = tableoid`,
    [snapshots.current, names],
  );
  return version;
}

/**
 * Queues refused records again. One that has been refused for too long is left until it changes.
 */
export async function requeueRefused(transaction: Transaction, session: Session): Promise<void> {
  const { outbox } = transaction.own;
  const days = session.config.journeyToHelium.reconCutOffDays;
  await transaction.query(
    `UPDATE ${outbox} SET resting = false
     WHERE resting AND refused_at > now() - make_interval(days => $1)`,
    [days],
  );
}

async function captureRows(
  transaction: Transaction,
  table: SyncedTable,
  { previous, current, captured }: Snapshots,
  firstVersion: bigint,
): Promise<void> {
  const { outbox, agreed } = transaction.own;
  const { tracked } = table.object;
  const [id, version, writer] = [`t.${idColumn}`, versionOf(table), tracking.transactionColumn];
  const incremental = tracked && captured.includes(table.name);
  const unseen = `(${writer} >= txid_snapshot_xmax($3) AND ${writer} < txid_snapshot_xmax($4)
    OR ${writer} = ANY (ARRAY(SELECT txid_snapshot_xip($3))))`;
  await transaction.query(
    `INSERT INTO ${outbox} AS outbox (id, table_name)
     SELECT ${id}, $1 FROM ${table.sql} t
     WHERE ${version} >= $2 ${incremental ? `AND ${unseen}` : ''}
       AND ${version} IS DISTINCT FROM (SELECT version FROM ${agreed} WHERE id = ${id} AND table_name = $1)
       AND ${version} IS DISTINCT FROM (SELECT refused_version FROM ${outbox} WHERE id = ${id} AND table_name = $1)
     ORDER BY ${id} ${requeueIfQueued}`,
    [table.name, tracked ? firstVersion : 0, ...(incremental ? [previous, current] : [])],
  );
  if (tracked) return;
  await transaction.query(
    `INSERT INTO ${outbox} AS outbox (id, table_name)
     SELECT id, table_name FROM ${agreed} a
     WHERE table_name = $1 AND NOT EXISTS (SELECT FROM ${table.sql} t WHERE ${id} = a.id)
     ${requeueIfQueued} AND outbox.refused_version IS NOT NULL`,
    [table.name],
  );
}

/** The engine is the only reader of deletions, so it also clears away those that it has no use for. */
async function captureDeletions(
  transaction: Transaction,
  tables: readonly string[],
  firstVersion: bigint,
): Promise<void> {
  const { table, tableColumn, idColumn } = tracking.deletions;
  await transaction.query(
    `WITH taken AS (DELETE FROM ${qualifiedName(transaction.schema, table)} RETURNING *)
     INSERT INTO ${transaction.own.outbox} AS outbox (id, table_name)
     SELECT DISTINCT ${idColumn}, ${tableColumn} FROM taken
     WHERE ${tableColumn} = ANY ($1) AND ${tracking.sequenceColumn} >= $2
     ORDER BY 2, 1 ${requeueIfQueued}`,
    [tables, firstVersion],
  );
}
