/** Records which attachments the oplog entries have, and so which files must be fetched. */
import type { FileHashes, Transaction } from '../state/index.ts';
import type { SyncedTable } from '../mapping/index.ts';
import { attachmentOf, type IdentifiedChange } from './convert.ts';
import type { ClassifiedChanges } from './echo-suppression.ts';

/** A record's latest entry, with the writes of ours that led to it and that will follow it. */
export interface LatestChange extends Pick<ClassifiedChanges, 'echoes' | 'awaited'> {
  readonly incoming: IdentifiedChange;
}

/** A row of `sync_files`. */
interface AttachmentRow {
  readonly id: string;
  readonly column_name: string;
  readonly attachment: string | null;
  readonly url: string | null;
  readonly wanted: boolean;
  readonly likely_ours: boolean;
}

export async function recordAttachments(
  transaction: Transaction,
  table: SyncedTable,
  latestChanges: readonly LatestChange[],
): Promise<void> {
  const { own } = transaction;
  const files = table.files.filter(({ pulled }) => pulled);
  if (files.length === 0 || latestChanges.length === 0) return;
  const key = [latestChanges.map(({ incoming }) => incoming.id), table.name];
  const noted = await transaction.query<AttachmentRow>(
    `SELECT id, column_name, attachment, url, place IS NOT NULL AS wanted, likely_ours
     FROM ${own.files} WHERE id = ANY ($1) AND table_name = $2`,
    key,
  );
  const agreed = await transaction.query<{ id: string; files: FileHashes }>(
    `SELECT id, files FROM ${own.agreed} WHERE id = ANY ($1) AND table_name = $2`,
    key,
  );
  const known = new Map(noted.map((row) => [`${row.id} ${row.column_name}`, row]));
  const hashes = new Map(agreed.map(({ id, files }) => [id, files]));

  const notes = latestChanges.flatMap(({ incoming: { id, entry }, echoes, awaited }) =>
    files.flatMap((file): AttachmentRow[] => {
      const { column } = file;
      const { id: attachment, url } = attachmentOf(entry.object, file);
      const before = known.get(`${id} ${column}`);
      if (before?.attachment === attachment)
        return before.wanted && url ? [{ ...before, url }] : [];
      if (!before && attachment === null && !hashes.get(id)?.[column]) return [];
      // Unless its upload is confirmed, only the bytes can tell whether a file is the one we sent.
      const upload = echoes.findLast(({ sent }) => sent.files.includes(column));
      const wanted =
        !upload?.sent.confirmed ||
        attachmentOf(upload.incoming.entry.object, file).id !== attachment;
      const likely_ours =
        upload !== undefined || awaited.some((sent) => sent.files.includes(column));
      return [
        { id, column_name: column, attachment, url: wanted ? url : null, wanted, likely_ours },
      ];
    }),
  );
  if (notes.length === 0) return;
  await transaction.query(
    `INSERT INTO ${own.files}
     SELECT id, $1, column_name, attachment, url, CASE WHEN wanted THEN nextval($3) END, likely_ours
     FROM json_to_recordset($2) AS given (
       id uuid, column_name text, attachment text, url text, wanted boolean, likely_ours boolean
     )
     ON CONFLICT (id, table_name, column_name) DO UPDATE
     SET (attachment, url, place, likely_ours, since) =
       (excluded.attachment, excluded.url, excluded.place, excluded.likely_ours, now())`,
    [table.name, JSON.stringify(notes), own.filePlaces],
  );
}
