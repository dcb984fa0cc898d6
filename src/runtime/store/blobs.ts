import { columnName, idColumn, quoteName } from '../../model/index.ts';
import type { Eventually } from '../eventually.ts';
import type { Context } from '../execution/context.ts';
import { ProgramError } from '../program-error.ts';
import type { BlobContent, StoredBytes } from '../values/blob.ts';

/** A blob's bytes stay in the database until this asks for them. */
export function bytesOf(x: Context, content: BlobContent): Eventually<Buffer> {
  if (Buffer.isBuffer(content.bytes)) return content.bytes;
  return fetchBytes(x, content.bytes).then((bytes) => (content.bytes = bytes));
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
