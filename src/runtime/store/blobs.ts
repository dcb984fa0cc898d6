import { platformSchema } from '../../database/index.ts';
import { columnName, idColumn, qualifiedName, quoteName } from '../../model/index.ts';
import type { Eventually } from '../eventually.ts';
import type { Context } from '../execution/context.ts';
import { ProgramError } from '../program-error.ts';
import type { BlobContent, KeptBytes, StoredBytes } from '../values/blob.ts';

/** A blob's bytes stay in the database until this asks for them. */
export function bytesOf(x: Context, content: BlobContent): Eventually<Buffer> {
  if (Buffer.isBuffer(content.bytes)) return content.bytes;
  const place = content.bytes;
  const fetching = 'digest' in place ? fetchKept(x, place) : fetchBytes(x, place);
  return fetching.then((bytes) => (content.bytes = bytes));
}

export function keptFilesTable({ runtime }: Context): string {
  return qualifiedName(platformSchema(runtime.database.schema), 'page_files');
}

async function fetchKept(x: Context, { digest }: KeptBytes): Promise<Buffer> {
  const { rows } = await x.session.run({
    text: `SELECT encode(bytes, 'base64') FROM ${keptFilesTable(x)} WHERE digest = $1`,
    values: [digest],
  });
  const base64 = rows[0]?.[0];
  if (typeof base64 === 'string') return Buffer.from(base64, 'base64');
  throw new ProgramError('The file was held for too long, and has been cleared away.');
}

/** Loads what is still in the database, in one statement for each attribute. */
export async function loadBytes(x: Context, contents: readonly BlobContent[]): Promise<void> {
  const groups = new Map<string, { place: StoredBytes; ids: Map<BlobContent, string> }>();
  for (const content of contents) {
    const place = content.bytes;
    if (Buffer.isBuffer(place)) continue;
    if ('digest' in place) {
      content.bytes = await fetchKept(x, place);
      continue;
    }
    const key = `${place.object}.${place.attribute}`;
    const group = groups.get(key) ?? { place, ids: new Map<BlobContent, string>() };
    groups.set(key, group);
    group.ids.set(content, place.id);
  }
  for (const { place, ids } of groups.values()) {
    const bytesById = await fetchStored(x, place, [...ids.values()]);
    for (const [content, id] of ids) content.bytes = bytesById(id);
  }
}

async function fetchBytes(x: Context, place: StoredBytes): Promise<Buffer> {
  return (await fetchStored(x, place, [place.id]))(place.id);
}

async function fetchStored(x: Context, { object, attribute }: StoredBytes, ids: readonly string[]) {
  const { source } = x.runtime.table(x.runtime.shapes.get(object));
  const column = quoteName(columnName({ name: attribute }));
  const { rows } = await x.session.run({
    text: `SELECT t.${idColumn}, encode(t.${column}, 'base64') FROM ${source} t WHERE t.${idColumn} = ANY($1::uuid[])`,
    values: [ids],
  });
  const found = new Map(rows.map(([id, base64]) => [id, base64]));
  return (id: string): Buffer => {
    const base64 = found.get(id);
    if (typeof base64 === 'string') return Buffer.from(base64, 'base64');
    throw new ProgramError(
      `The file in ${object}.${attribute} has been removed since it was read.`,
    );
  };
}
