/** Fetches the files that the oplog has shown, and writes them to their blobs. */
import { hash } from 'node:crypto';
import { idColumn, quoteName } from '../../model/index.ts';
import { JourneyError, type Reply } from '../journey/index.ts';
import {
  changedFiles,
  isolatingRefusals,
  readRecordStates,
  type Transaction,
} from '../state/index.ts';
import type { FileField, SyncedTable } from '../mapping/index.ts';
import { queued, step } from '../pipeline.ts';
import { isTransient, retrying } from '../retry.ts';
import type { Session } from '../session.ts';
import { keepFile, type Report } from '../working-directory.ts';
import { attachmentOf } from './convert.ts';

interface Wanted {
  readonly table: SyncedTable;
  readonly file: FileField;
  readonly id: string;
  readonly place: bigint;
  /** Null when Journey's file has been removed. */
  readonly attachment: string | null;
  readonly url: string | null;
  readonly likelyOurs: boolean;
}

interface Listed extends Omit<Wanted, 'table' | 'file'> {
  readonly name: string;
  readonly column: string;
  /** Whether an unconfirmed upload of ours may have replaced it. */
  readonly inDoubt: boolean;
}

interface Content {
  readonly bytes: Buffer;
  readonly name: string;
  readonly mediaType: string;
}

type Fetched =
  | { readonly kind: 'fetched'; readonly content: Content | undefined }
  /** A device has yet to upload it, or a later entry will replace it. */
  | { readonly kind: 'absent' }
  | { readonly kind: 'failed'; readonly error: JourneyError };

const pageSize = 100;
const parallelDownloads = 4;

/**
 * Tries to fetch each wanted file after the given place in the queue, and returns the last place
 * that it reached.
 */
export function fetchFiles(session: Session, after: bigint): Promise<bigint> {
  const { config, connection, totals } = session;
  const options = config.journeyToHelium;
  const policy = {
    doing: 'download a file',
    retries: options.loadBlobsMaxRetries,
    delayMinutes: options.loadBlobsRetryDelayMins,
  };
  return retrying(session, policy, async () => {
    let last = after;
    let failure: JourneyError | undefined;
    const loaded = step(
      queued(wantedFiles(session, after), options.filteredBlobsQueueSize),
      async (wanted) => ({ wanted, fetched: await load(session, wanted) }),
      config.journey.allowParallelBatchRequests ? parallelDownloads : 1,
    );
    for await (const { wanted, fetched } of queued(loaded, options.loadedBlobsQueueSize)) {
      last = wanted.place;
      if (fetched.kind === 'absent') continue;
      // A transient failure is thrown at the end, so that the later files are not held up.
      if (fetched.kind === 'failed' && isTransient(fetched.error)) failure = fetched.error;
      else if (
        await connection.write((transaction) => storeFile(transaction, session, wanted, fetched))
      ) {
        totals.files++;
      }
    }
    if (failure) throw failure;
    return last;
  });
}

async function* wantedFiles(
  { connection, tables }: Session,
  after: bigint,
): AsyncGenerator<Wanted> {
  for (;;) {
    const rows = await connection.inParallel((transaction) =>
      transaction.query<Listed>(
        `SELECT id, table_name AS name, column_name AS column, attachment, url, place,
           likely_ours AS "likelyOurs", EXISTS (
             SELECT FROM ${transaction.own.sent} s
             WHERE (s.id, s.table_name) = (f.id, f.table_name) AND column_name = ANY (s.files)
               AND NOT heard
           ) AS "inDoubt"
         FROM ${transaction.own.files} f WHERE place > $1 ORDER BY place LIMIT ${pageSize}`,
        [after],
      ),
    );
    for (const { name, column, inDoubt, ...row } of rows) {
      const table = tables.find((each) => each.name === name);
      const file = table?.files.find((each) => each.column === column && each.pulled);
      if (table && file && !inDoubt) yield { ...row, table, file };
      after = row.place;
    }
    if (rows.length < pageSize) return;
  }
}

async function load({ journey }: Session, wanted: Wanted): Promise<Fetched> {
  const { table, file, id, attachment, url } = wanted;
  if (attachment === null) return { kind: 'fetched', content: undefined };
  const from = async (link: string): Promise<Fetched> => ({
    kind: 'fetched',
    content: contentOf(await journey.download(link), link, file),
  });
  const ifGone = (error: unknown) => {
    if (error instanceof JourneyError && [403, 404, 410].includes(error.status ?? 0)) return;
    throw error;
  };
  try {
    const fetched = url === null ? undefined : await from(url).catch(ifGone);
    if (fetched) return fetched;
    // The link in the oplog is missing or has expired, so the record is asked for another.
    const now = attachmentOf((await journey.object(table.type, id).catch(ifGone)) ?? {}, file);
    const again = now.id === attachment && now.url ? await from(now.url).catch(ifGone) : undefined;
    return again ?? { kind: 'absent' };
  } catch (error) {
    if (error instanceof JourneyError) return { kind: 'failed', error };
    throw error;
  }
}

function contentOf({ body, headers }: Reply, link: string, file: FileField): Content {
  const mediaType =
    headers.get('content-type')?.split(';')[0]?.trim() ?? 'application/octet-stream';
  const offered = /filename="?([^";]+)/i.exec(headers.get('content-disposition') ?? '')?.[1];
  const named = [offered, new URL(link).pathname]
    .map((path) => path?.split(/[\\/]/).at(-1))
    .find((name) => name?.includes('.'));
  const extension = /^(?:image\/|application\/(?=pdf))([a-z]+)/.exec(mediaType)?.[1];
  return {
    bytes: body,
    mediaType,
    name: named ?? [file.name, extension].filter(Boolean).join('.'),
  };
}

/** Gives whether the blob was written. */
async function storeFile(
  transaction: Transaction,
  { config, firstVersion }: Session,
  { table, file, id, place, attachment, url, likelyOurs }: Wanted,
  fetched: Exclude<Fetched, { kind: 'absent' }>,
): Promise<boolean> {
  const { own } = transaction;
  const { column, details } = file;
  const report = (kind: Report['kind'], message: string, more?: object) => {
    const record = { attachment, url, ...more };
    transaction.report({ kind, object: table.object.name, id, message, record });
    return false;
  };
  const stillWanted = await transaction.query(
    `UPDATE ${own.files} SET place = NULL, url = NULL WHERE place = $1 RETURNING id`,
    [place],
  );
  if (stillWanted.length === 0) return false;
  if (fetched.kind === 'failed') {
    return report('journey-errors', `${file.name} was not fetched: ${fetched.error.message}`);
  }

  const { content } = fetched;
  const theirs = content ? hash('sha256', content.bytes) : null;
  const state = (await readRecordStates(transaction, table, [id], { firstVersion, lock: true }))(
    id,
  );
  const { row, agreed, changed } = state;
  const recordSyncedHash = () =>
    transaction.query(
      `UPDATE ${own.agreed} SET files = files || $3 WHERE id = $1 AND table_name = $2`,
      [id, table.name, { [column]: theirs }],
    );
  if (!row) {
    // If the row is made again before its deletion has gone, its blob must be seen to differ.
    await recordSyncedHash();
    return false;
  }
  const same = row.files[column] === theirs;
  if (same || (changed && changedFiles(table, state).includes(column))) {
    await recordSyncedHash();
    if (same || likelyOurs || theirs === (agreed?.files[column] ?? null)) return false;
    const name = `${id}-${theirs?.slice(0, 12) ?? ''}`;
    const kept = content && (await keepFile(config.workingDirectory, name, content.bytes));
    return report('conflicts', `${file.name} changed on both sides, and Helium's file won`, {
      kept,
    });
  }

  const columns = [column, details.name, details.mediaType, details.size].map(quoteName);
  const refused = await isolatingRefusals(transaction, [id], () =>
    transaction.query(
      `UPDATE ${table.sql} SET (${columns.join(', ')}) = ($2, $3, $4, $5) WHERE ${idColumn} = $1`,
      [id, content?.bytes, content?.name, content?.mediaType, content?.bytes.length],
    ),
  );
  const reason = refused.get(id);
  if (reason !== undefined)
    return report('helium-errors', `Helium did not take ${file.name}: ${reason}`);
  await recordSyncedHash();
  return true;
}
