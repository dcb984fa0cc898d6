/** Splits changes into batches that Journey will take, and puts each change in Journey's form. */
import { hash } from 'node:crypto';
import { idColumn, quoteName } from '../../model/index.ts';
import { maxMegabytes, type JourneyObject } from '../journey/index.ts';
import type { FileHashes } from '../state/index.ts';
import { toJourney, ConversionError, type FileField } from '../mapping/index.ts';
import type { Session } from '../session.ts';
import type { Change } from './extract.ts';

export interface OutgoingChange extends Change {
  /** Without its blobs, as a report shows it. */
  readonly object: JourneyObject;
  readonly uploads: Readonly<Record<string, { filename: string; base64: string } | null>>;
  readonly hashes: FileHashes;
  /** Why it cannot be sent, if it cannot. */
  readonly conversionError?: string;
}

/** A change that is larger than this by itself travels alone. */
const batchBytes = 4 * 2 ** 20;

export function* split(changes: readonly Change[], { config }: Session): Generator<Change[]> {
  const { splitChangesMaxBatchSize, alwaysMergeBeforeDelete } = config.heliumToJourney;
  let batch: Change[] = [];
  let [operations, bytes] = [0, 0];
  for (const change of changes) {
    const { row, files } = change;
    const count = !row && alwaysMergeBeforeDelete ? 2 : 1;
    let size = 0;
    for (const column of files) size += row?.sizes[column] ?? 0;
    for (const value of Object.values(row?.values ?? {})) size += value?.length ?? 0;
    const full = operations + count > splitChangesMaxBatchSize || bytes + size > batchBytes;
    if (full && batch.length > 0) {
      yield batch;
      [batch, operations, bytes] = [[], 0, 0];
    }
    batch.push(change);
    operations += count;
    bytes += size;
  }
  if (batch.length > 0) yield batch;
}

export async function convert(
  changes: readonly Change[],
  session: Session,
): Promise<OutgoingChange[]> {
  const outgoingChanges: OutgoingChange[] = [];
  for (const change of changes) {
    const { table, id, row } = change;
    const values: Record<string, unknown> = {};
    const uploads: Record<string, OutgoingChange['uploads'][string]> = {};
    const hashes: Record<string, string | null> = {};
    let conversionError: string | undefined;
    for (const { name, key, kind, journey, column } of row ? table.pushedFields : []) {
      try {
        values[key] = toJourney(kind, journey, row?.values[column] ?? null);
      } catch (error) {
        if (!(error instanceof ConversionError)) throw error;
        conversionError = `${name} ${error.message}`;
      }
    }
    for (const file of table.files) {
      if (!change.files.includes(file.column)) continue;
      if ((row?.sizes[file.column] ?? 0) > maxMegabytes * 2 ** 20) {
        conversionError = `${file.name} is larger than the limit of ${maxMegabytes} MB`;
        continue;
      }
      const { bytes, name } = row?.files[file.column] ? await load(session, change, file) : noFile;
      uploads[file.key] = bytes && {
        filename: filename(name, file),
        base64: bytes.toString('base64'),
      };
      hashes[file.column] = bytes && hash('sha256', bytes);
    }
    const object = { ...values, type: table.type, id };
    outgoingChanges.push({ ...change, object, uploads, hashes, conversionError });
  }
  return outgoingChanges;
}

interface LoadedFile {
  readonly bytes: Buffer | null;
  readonly name: string | null;
}

const noFile: LoadedFile = { bytes: null, name: null };

async function load({ connection }: Session, { table, id }: Change, file: FileField) {
  const [loaded] = await connection.inParallel((transaction) =>
    transaction.query<LoadedFile>(
      `SELECT ${quoteName(file.column)} AS bytes, ${quoteName(file.details.name)} AS name
       FROM ${table.sql} WHERE ${idColumn} = $1`,
      [id],
    ),
  );
  return loaded ?? noFile;
}

/** Journey allows only these characters. */
function filename(name: string | null, { column }: FileField): string {
  const plain = (name ?? '').normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  return plain.replace(/[^a-z0-9_. -]/g, '_') || column;
}
