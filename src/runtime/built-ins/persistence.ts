import type { persistenceBuiltIns } from '../../model/index.ts';
import { Entity } from '../entities/entity.ts';
import { remove } from '../lifecycle/delete.ts';
import { findById } from '../lifecycle/load-by-id.ts';
import { save } from '../lifecycle/save.ts';
import { ProgramError } from '../program-error.ts';
import { execute } from '../raw-sql/execute.ts';
import { readById } from '../selectors/read-by-id.ts';
import { bytesOf } from '../unit-of-work/blob-loading.ts';
import { blobOf, parseBase64 } from '../values/blob.ts';
import { quoted } from '../values/text.ts';
import type { Implementations } from './implementations.ts';

function decoded(builtIn: string, base64: string): Buffer {
  const bytes = parseBase64(base64);
  if (bytes) return bytes;
  throw new ProgramError(`Blob:${builtIn} needs base64, but is given ${quoted(base64)}`);
}

function isMediaType(text: string | null): boolean {
  return /^(application|audio|font|image|message|model|multipart|text|video)\//i.test(text ?? '');
}

export const persistence: Implementations<typeof persistenceBuiltIns> = {
  'T:new': (_, shape) => new Entity(shape),
  'T:read': (context, shape, id) => (id === null ? null : readById(context, shape, id)),
  'T:delete': (context, _, entity) => entity && remove(context, entity),
  'T:delete#id': async (context, shape, id) => {
    const entity = id === null ? null : await readById(context, shape, id);
    if (entity) await remove(context, entity);
  },
  'T:user': (context, shape) => {
    const { user } = context.actor;
    return user?.object === shape.name ? findById(context, shape, user.id) : null;
  },
  'object.save': save,
  'sql:query': (_, statement, given) => ({
    kind: 'query',
    statement,
    // It runs later, with the arguments as they are now.
    arguments: given.map(({ type, value }) => ({
      type,
      value: Array.isArray(value) ? [...value] : value,
    })),
  }),
  'sql:execute': execute,
  'Blob:fromString': (_, base64) =>
    base64 === null ? null : blobOf(decoded('fromString', base64)),
  'Blob:wrapFromString': (_, base64, first, second) => {
    if (base64 === null) return null;
    const bytes = decoded('wrapFromString', base64);
    return isMediaType(first) && !isMediaType(second)
      ? blobOf(bytes, second, first)
      : blobOf(bytes, first, second);
  },
  'Blob:toString': async (context, blob) =>
    blob && (await bytesOf(context, blob.content)).toString('base64'),
};
