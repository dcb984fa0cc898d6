/** The slower way to write rows: as objects of the runtime, which runs their triggers. */
import {
  assign,
  assignOne,
  type Context,
  type Entity,
  type Field,
  findByIds,
  flush,
  jsonEqual,
  type JsonValue,
  loadPartners,
  ProgramError,
  readField,
  readOne,
  save,
  type Value,
} from '../../runtime/index.ts';
import { entityOf, givenId, isPresent, type Part, type Values } from '../parts.ts';
import type { Writer } from './entry.ts';

export function saveWriter(x: Context, part: Part): Writer {
  return (entries) => async () => {
    const stored = await findByIds(
      x,
      part.shape,
      entries.flatMap(({ existing }) => existing ?? []),
    );
    const partners = new Map<string, Entity>();
    for (const { end, position } of part.links) {
      const ids = entries.flatMap(
        ({ existing, values }) => (existing && (values[position] as string | null)) ?? [],
      );
      for (const [id, partner] of await findByIds(x, end.target, ids)) partners.set(id, partner);
    }
    for (const { end } of part.related) await loadPartners(x, [...stored.values()], end);

    for (const entry of entries) {
      x.renewDeadline();
      const entity = entry.existing === undefined ? undefined : stored.get(entry.existing);
      entry.changed = !entity || !(await agrees(x, entity, part, entry.values));
      if (entity && entry.changed) await update(x, entity, part, entry.values, partners);
      if (entry.changed) await save(x, entity ?? entityOf(x, part, entry.values));
    }
    await flush(x);
  };
}

function isSame(entity: Entity, field: Field, value: Value): boolean {
  const current = readField(entity, field);
  return field.type.kind === 'json' || field.type.kind === 'jsonarray'
    ? jsonEqual(current as JsonValue, value as JsonValue)
    : current === value;
}

/** Whether the object, or the lack of one, is already as the row describes it. */
async function agrees(
  x: Context,
  entity: Entity | null,
  part: Part,
  values: Values,
): Promise<boolean> {
  if (!entity || !isPresent(part, values)) return !entity && !isPresent(part, values);
  const isAlike =
    (givenId(part, values) ?? entity.id) === entity.id &&
    part.fields.every(({ field, position }) => isSame(entity, field, values[position] ?? null)) &&
    part.links.every(({ end, position }) => entity.referencedId(end) === values[position]);
  if (!isAlike) return false;
  for (const { end, part: inner } of part.related) {
    if (!(await agrees(x, await readOne(x, entity, end), inner, values))) return false;
  }
  return true;
}

/** A related object that differs is replaced and not edited, since other objects may share it. */
async function update(
  x: Context,
  entity: Entity,
  part: Part,
  values: Values,
  partners: ReadonlyMap<string, Entity>,
): Promise<void> {
  if ((givenId(part, values) ?? entity.id) !== entity.id) {
    throw new ProgramError(`The ${part.shape.name} with this key has another _id, ${entity.id}.`);
  }
  for (const { field, position } of part.fields) {
    const value = values[position] ?? null;
    if (!isSame(entity, field, value)) assign(x, entity, field.slot, value);
  }
  for (const { end, position } of part.links) {
    const id = values[position] as string | null;
    if (id === entity.referencedId(end)) continue;
    const partner = id === null ? null : partners.get(id);
    if (partner === undefined)
      throw new ProgramError(`There is no ${end.target.name} with the id ${id ?? ''}.`);
    await assignOne(x, entity, end, partner);
  }
  for (const { end, part: inner } of part.related) {
    if (await agrees(x, await readOne(x, entity, end), inner, values)) continue;
    await assignOne(x, entity, end, isPresent(inner, values) ? entityOf(x, inner, values) : null);
  }
}
