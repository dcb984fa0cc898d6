/** Loads the bytes of blobs, which stay in the database until they are asked for. */
import { platformSchema } from '../../database/index.ts';
import { columnName, idColumn, qualifiedName, quoteName } from '../../model/index.ts';
import type { MaybePromise } from '../maybe-promise.ts';
import { ProgramError } from '../program-error.ts';
import type { Row, Statement } from '../sql/statement.ts';
import type { BlobContent, KeptBytes, StoredBytes } from '../values/blob.ts';
import type { UnitOfWorkContext } from './context.ts';

/** What a visit keeps in place of a digest, for bytes that were gone before it could keep them. */
export const lostDigest = '';

export function bytesOf(context: UnitOfWorkContext, content: BlobContent): MaybePromise<Buffer> {
  if (Buffer.isBuffer(content.bytes)) return content.bytes;
  return loadRemainingBytes(context, [content]).then(() => loaded(content));
}

export async function loadBytes(
  context: UnitOfWorkContext,
  contents: readonly BlobContent[],
): Promise<void> {
  await loadRemainingBytes(context, contents);
  contents.forEach(loaded);
}

function loaded({ bytes }: BlobContent): Buffer {
  if (Buffer.isBuffer(bytes)) return bytes;
  if ('attribute' in bytes)
    throw new ProgramError(
      `The file in ${bytes.object}.${bytes.attribute} has been removed since it was read.`,
    );
  throw new ProgramError(
    bytes.digest === lostDigest
      ? 'The file has been removed since it was read.'
      : 'The file was held for too long, and has been cleared away.',
  );
}

/** Loads the bytes that still exist, in one statement for each attribute, and ignores the others. */
export async function loadRemainingBytes(
  context: UnitOfWorkContext,
  contents: readonly BlobContent[],
): Promise<void> {
  const groups = new Map<string, { place: StoredBytes; ids: Map<BlobContent, string> }>();
  for (const content of contents) {
    const place = content.bytes;
    if (Buffer.isBuffer(place)) continue;
    if ('digest' in place) {
      content.bytes = (await fetchKept(context, place)) ?? place;
      continue;
    }
    const key = `${place.object}.${place.attribute}`;
    const group = groups.get(key) ?? { place, ids: new Map<BlobContent, string>() };
    groups.set(key, group);
    group.ids.set(content, place.id);
  }
  for (const { place, ids } of groups.values()) await loadStored(context, place, ids);
}

export function keptFilesTable({ tables }: UnitOfWorkContext): string {
  return qualifiedName(platformSchema(tables.schema), 'page_files');
}

async function fetchKept(
  context: UnitOfWorkContext,
  { digest }: KeptBytes,
): Promise<Buffer | undefined> {
  const { rows } = await context.session.run({
    text: `SELECT digest, encode(bytes, 'base64') FROM ${keptFilesTable(context)} WHERE digest = $1`,
    values: [digest],
  });
  return bytesByKey(rows).get(digest);
}

/**
 * What this transaction has deleted or overwritten is still there for any other connection, until
 * the commit. So a deletion need not load its row's files in case the program wants them later.
 */
async function loadStored(
  context: UnitOfWorkContext,
  place: StoredBytes,
  ids: ReadonlyMap<BlobContent, string>,
) {
  const current = bytesByKey(
    (await context.session.run(selectBytes(context, place, [...ids.values()]))).rows,
  );
  const hasWritten = context.work.changeCount + context.work.rawCount > 0;
  const displaced = hasWritten
    ? [...ids].flatMap(([{ size }, id]) => (current.get(id)?.length === size ? [] : id))
    : [];
  const committed = bytesByKey(
    displaced.length > 0
      ? await context.session.readOnOtherConnection(selectBytes(context, place, displaced))
      : [],
  );
  for (const [content, id] of ids) {
    const former = committed.get(id);
    content.bytes = (former?.length === content.size ? former : current.get(id)) ?? content.bytes;
  }
}

function selectBytes(
  context: UnitOfWorkContext,
  { object, attribute }: StoredBytes,
  ids: readonly string[],
): Statement {
  const { source } = context.tables.of(context.shapes.get(object));
  const column = quoteName(columnName({ name: attribute }));
  return {
    text: `SELECT t.${idColumn}, encode(t.${column}, 'base64') FROM ${source} t WHERE t.${idColumn} = ANY($1::uuid[])`,
    values: [ids],
  };
}

function bytesByKey(rows: readonly Row[]): Map<string, Buffer> {
  return new Map(
    rows.flatMap(([key, base64]) =>
      typeof base64 === 'string' ? [[key ?? '', Buffer.from(base64, 'base64')] as const] : [],
    ),
  );
}
