/** Records the echoes that a request will cause, before the request is made. */
import type { Operation } from '../journey/index.ts';
import type { Transaction } from '../state/index.ts';
import { digestOf } from '../mapping/index.ts';
import { groupBy } from '../pipeline.ts';
import type { OutgoingChange } from './convert.ts';

export interface Attempt extends Operation {
  readonly outgoing: OutgoingChange;
  /** Its place in the request. */
  readonly place: number;
}

/** Gives the ids of the records with uploads for which an earlier echo is awaited too. */
export async function expectEchoes(
  transaction: Transaction,
  request: number,
  attempts: readonly Attempt[],
): Promise<Set<string>> {
  const { sent } = transaction.own;
  const echoed = attempts.filter(({ outgoing }) => outgoing.table.pulled);
  const uploading = echoed.map(({ outgoing }) => outgoing).filter(({ files }) => files.length > 0);
  const earlier = await transaction.query<{ id: string }>(
    `SELECT id FROM ${sent} WHERE id = ANY ($1) AND NOT heard`,
    [uploading.map(({ id }) => id)],
  );
  const echoes = echoed.map(({ method, place, outgoing: { table, id, row, files, hashes } }) => ({
    id,
    table_name: table.name,
    place,
    digest: method === 'delete' ? null : digestOf(table.sharedFields, row?.values ?? {}),
    files,
    cleared: files.filter((column) => hashes[column] === null),
  }));
  await transaction.query(
    `INSERT INTO ${sent} SELECT id, table_name, $1, place, digest, files, cleared
     FROM json_to_recordset($2)
       AS given (id uuid, table_name text, place integer, digest text, files text[], cleared text[])`,
    [request, JSON.stringify(echoes)],
  );
  await forgetAttachments(transaction, uploading);
  return new Set(earlier.map(({ id }) => id));
}

/** They are about to be replaced. One that has not been fetched yet has lost a conflict. */
async function forgetAttachments(
  transaction: Transaction,
  outgoingChanges: readonly OutgoingChange[],
): Promise<void> {
  for (const [table, group] of groupBy(outgoingChanges, ({ table }) => table)) {
    for (const { name, column } of table.files) {
      const lost = await transaction.query<{ id: string; attachment: string; url: string | null }>(
        `WITH gone AS (
           DELETE FROM ${transaction.own.files}
           WHERE id = ANY ($1) AND table_name = $2 AND column_name = $3 RETURNING *
         ) SELECT id, attachment, url FROM gone WHERE place IS NOT NULL AND NOT likely_ours`,
        [
          group.filter(({ files }) => files.includes(column)).map(({ id }) => id),
          table.name,
          column,
        ],
      );
      for (const { id, ...record } of lost) {
        const message = `${name} changed on both sides, and Helium's file won`;
        transaction.report({ kind: 'conflicts', object: table.object.name, id, message, record });
      }
    }
  }
}

/**
 * An operation that failed has no echo. An upload that succeeded has one for certain, so its file
 * need not be fetched back, unless that echo could be taken for an earlier one.
 */
export async function reviseEchoes(
  transaction: Transaction,
  request: number,
  failed: readonly Attempt[],
  certain: readonly Attempt[],
): Promise<void> {
  const { sent } = transaction.own;
  const revise = async (action: string, some: readonly Attempt[]) => {
    if (some.length === 0) return;
    await transaction.query(`${action} WHERE id = ANY ($1) AND request = $2 AND place = ANY ($3)`, [
      some.map(({ outgoing }) => outgoing.id),
      request,
      some.map(({ place }) => place),
    ]);
  };
  await revise(`DELETE FROM ${sent}`, failed);
  await revise(`UPDATE ${sent} SET confirmed = true`, certain);
}
