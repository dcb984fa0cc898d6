/**
 * Digests of values, so that a later request can tell whether one has changed, however large it is.
 */
import { createHash } from 'node:crypto';
import { columnName, idColumn, quoteName } from '../../model/index.ts';
import {
  Blob,
  type BlobContent,
  type Context,
  Entity,
  JsonNumber,
  type Value,
} from '../../runtime/index.ts';
import { tokenOf } from './state/offers.ts';

export async function valueDigest(context: Context, value: Value): Promise<string> {
  return value instanceof Blob
    ? tokenOf(value.name, await contentDigest(context, value.content))
    : tokenOf(canonical(value));
}

/** PostgreSQL puts the keys of a JSON object in an order of its own. */
function canonical(value: Value): unknown {
  if (value instanceof Entity) return value.id;
  if (value instanceof JsonNumber) return { number: value.text };
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value)) return value.map(canonical);
  if (!(value instanceof Map)) return value;
  const keys = [...value.keys()].sort();
  return { members: keys.map((key) => [key, canonical(value.get(key) ?? null)]) };
}

/** The SHA-256 of the bytes, worked out where they are, so that showing a form loads no file. */
async function contentDigest(context: Context, { bytes }: BlobContent): Promise<string | null> {
  if (Buffer.isBuffer(bytes)) return createHash('sha256').update(bytes).digest('hex');
  if ('digest' in bytes) return bytes.digest;
  const { source } = context.tables.of(context.runtime.shapes.get(bytes.object));
  const column = quoteName(columnName({ name: bytes.attribute }));
  const { rows } = await context.session.run({
    text: `SELECT encode(sha256(t.${column}), 'hex') FROM ${source} t WHERE t.${idColumn} = $1::uuid`,
    values: [bytes.id],
  });
  return rows[0]?.[0] ?? null;
}
