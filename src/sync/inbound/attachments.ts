/** Notes which attachments the oplog shows, and so which files must be fetched. */
import type { FileHashes, Transaction } from '../ledger/index.ts';
import type { SyncedTable } from '../mapping/index.ts';
import { attachmentOf, type Identified } from './convert.ts';
import type { Sifted } from './echoes.ts';

/** A record's latest entry, with the writes of ours that led to it and that will follow it. */
export interface Sighting extends Pick<Sifted, 'echoes' | 'awaited'> {
  readonly arrival: Identified;
}

export async function noteAttachments(
  transaction: Transaction,
  table: SyncedTable,
  sightings: readonly Sighting[],
): Promise<void> {
  const { own } = transaction;
  const files = table.files.filter(({ pulled }) => pulled);
  if (files.length === 0 || sightings.length === 0) return;
  const key = [sightings.map(({ arrival }) => arrival.id), table.name];
  const noted = await transaction.query<{
    id: string;
    column: string;
    attachment: string | null;
    wanted: boolean;
  }>(
    `SELECT id, column_name AS column, attachment, place IS NOT NULL AS wanted FROM ${own.files}
     WHERE id = ANY ($1) AND table_name = $2`,
    key,
  );
  const agreed = await transaction.query<{ id: string; files: FileHashes }>(
    `SELECT id, files FROM ${own.agreed} WHERE id = ANY ($1) AND table_name = $2`,
    key,
  );
  const known = new Map(noted.map((row) => [`${row.id} ${row.column}`, row]));
  const hashes = new Map(agreed.map(({ id, files }) => [id, files]));

  const notes = sightings.flatMap(({ arrival: { id, entry }, echoes, awaited }) =>
    files.flatMap((file) => {
      const { column } = file;
      if (awaited.some((sent) => sent.files.includes(column))) return [];
      const { id: attachment, url } = attachmentOf(entry.object, file);
      const before = known.get(`${id} ${column}`);
      const same = before
        ? before.attachment === attachment && !(before.wanted && url)
        : attachment === null && !hashes.get(id)?.[column];
      if (same) return [];
      // Of an upload that may not have arrived, only the bytes can tell whether this is it.
      const upload = echoes.findLast(({ sent }) => sent.files.includes(column));
      const ours =
        upload?.sent.confirmed && attachmentOf(upload.arrival.entry.object, file).id === attachment;
      return { id, column_name: column, attachment, url: ours ? null : url, wanted: !ours };
    }),
  );
  if (notes.length === 0) return;
  await transaction.query(
    `INSERT INTO ${own.files}
     SELECT id, $1, column_name, attachment, url, CASE WHEN wanted THEN nextval($3) END
     FROM json_to_recordset($2)
       AS given (id uuid, column_name text, attachment text, url text, wanted boolean)
     ON CONFLICT (id, table_name, column_name) DO UPDATE
     SET attachment = excluded.attachment, url = excluded.url, place = excluded.place, since = now()`,
    [table.name, JSON.stringify(notes), own.filePlaces],
  );
}
