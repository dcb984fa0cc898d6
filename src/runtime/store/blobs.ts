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

async function fetchBytes(x: Context, { object, id, attribute }: StoredBytes): Promise<Buffer> {
  const { source } = x.runtime.table(x.runtime.shapes.get(object));
  const column = quoteName(columnName({ name: attribute }));
  const { rows } = await x.session.run({
    text: `SELECT encode(t.${column}, 'base64') FROM ${source} t WHERE t.${idColumn} = $1::uuid`,
    values: [id],
  });
  const base64 = rows[0]?.[0];
  if (typeof base64 === 'string') return Buffer.from(base64, 'base64');
  throw new ProgramError(`The file in ${object}.${attribute} has been removed since it was read.`);
}
