import { Blob, type BlobContent } from '../values/blob.ts';
import type { Entity } from './entity.ts';
import type { Field } from './shape.ts';
import type { Value } from './value.ts';

/** The two slots after a blob's own hold its file name and media type. */
export function readBlob({ values }: Entity, slot: number): Blob | null {
  const content = values[slot] as BlobContent | null;
  if (!content) return null;
  content.taken = true;
  return new Blob(content, values[slot + 1] as string | null, values[slot + 2] as string | null);
}

export function readField(entity: Entity, field: Field): Value {
  return field.type.kind === 'blob' ? readBlob(entity, field.slot) : (entity.slot(field) as Value);
}

/** `_id` counts as an attribute. */
export function readAttribute(entity: Entity, name: string): Value {
  return name === '_id' ? entity.id : readField(entity, entity.shape.field(name));
}
