import type { persistenceBuiltIns } from '../../model/index.ts';
import { Entity } from '../objects/entity.ts';
import { findById } from '../persistence/queries.ts';
import { remove, save } from '../persistence/saving.ts';
import { ProgramError } from '../program-error.ts';
import { execute } from '../sql/execute.ts';
import { bytesOf } from '../store/blobs.ts';
import { blobOf, parseBase64 } from '../values/blob.ts';
import { quoted } from '../values/text.ts';
import type { Implementations } from './implementations.ts';

export const persistence: Implementations<typeof persistenceBuiltIns> = {
  'T:new': (_, shape) => new Entity(shape),
  'T:read': (x, shape, id) => (id === null ? null : findById(x, shape, id)),
  'T:delete': (x, _, entity) => entity && remove(x, entity),
  'T:delete#id': async (x, shape, id) => {
    const entity = id === null ? null : await findById(x, shape, id);
    if (entity) await remove(x, entity);
  },
  'T:user': (x, shape) => {
    const { user } = x.actor;
    return user?.object === shape.name ? findById(x, shape, user.id) : null;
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
  'Blob:fromString': (_, base64) => {
    if (base64 === null) return null;
    const bytes = parseBase64(base64);
    if (!bytes)
      throw new ProgramError(`Blob:fromString needs base64, but is given ${quoted(base64)}`);
    return blobOf(bytes);
  },
  'Blob:toString': async (x, blob) => blob && (await bytesOf(x, blob.content)).toString('base64'),
};
