import { recordSyncedVersions, type Transaction } from '../state/index.ts';
import type { SyncedTable } from '../mapping/index.ts';
import type { ClassifiedChanges } from './echo-suppression.ts';

/** No row has this version, so a row is compared with such a synced version by its content. */
const unknownVersion = -1n;

/**
 * Uses an echo as the confirmation that an earlier session never received. Otherwise the change
 * would be sent again, over whatever has been done to the record in Journey while the engine was
 * down. A change is still sent again if an echo cannot confirm all of it: if it has a file, or a
 * field that is not pulled.
 */
export async function confirmByEcho(
  transaction: Transaction,
  table: SyncedTable,
  records: readonly ClassifiedChanges[],
): Promise<void> {
  if (table.pushedFields.some(({ pulled }) => !pulled)) return;
  const shown = records.flatMap(({ echoes, awaited }) => {
    const echo = echoes.at(-1);
    if (!echo || awaited.length > 0) return [];
    const { id, digest, files, cleared } = echo.sent;
    return digest === null || files.length > cleared.length ? [] : { id, digest, cleared };
  });
  if (shown.length === 0) return;
  const rows = await transaction.query<{ id: string }>(
    `UPDATE ${transaction.own.outbox} o SET attempted = NULL
     FROM json_to_recordset($3) AS shown (id uuid, cleared text[])
     WHERE o.id = ANY ($1) AND table_name = $2 AND o.id = shown.id
       AND attempted <@ cleared AND NOT resting
     RETURNING o.id`,
    [shown.map(({ id }) => id), table.name, JSON.stringify(shown)],
  );
  const confirmed = new Set(rows.map(({ id }) => id));
  const syncedVersions = shown
    .filter(({ id }) => confirmed.has(id))
    .map(({ id, digest, cleared }) => {
      const files = Object.fromEntries(cleared.map((column) => [column, null]));
      return { id, digest, files, version: unknownVersion };
    });
  await recordSyncedVersions(transaction, table, syncedVersions);
}
