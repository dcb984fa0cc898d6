/** The slower way to write rows: as objects of the runtime, which runs their triggers. */
import {
  assign,
  assignOne,
  type Context,
  type Entity,
  type Field,
  findById,
  findByIds,
  flush,
  formFetchGroups,
  jsonEqual,
  type JsonValue,
  loadReferences,
  ProgramError,
  readField,
  readOne,
  save,
  type Value,
} from '../../runtime/index.ts';
import {
  entityOf,
  givenId,
  isPresent,
  type ObjectMapping,
  type Values,
} from '../object-mapping.ts';
import type { Writer } from './entry.ts';

export function saveWriter(context: Context, mapping: ObjectMapping): Writer {
  return (entries) => async () => {
    const stored = await findByIds(
      context,
      mapping.shape,
      entries.flatMap(({ existing }) => existing ?? []),
    );
    const partners = new Map<string, Entity>();
    for (const { end, position } of mapping.links) {
      const ids = entries.flatMap(
        ({ existing, values }) => (existing && (values[position] as string | null)) ?? [],
      );
      for (const [id, partner] of await findByIds(context, end.target, ids))
        partners.set(id, partner);
    }
    for (const { end } of mapping.related) await loadReferences(context, [...stored.values()], end);

    // They are made beforehand, so that what their triggers look up can be read for all at once.
    const made = entries.map(
      (entry) =>
        stored.get(entry.existing ?? '') ?? entityOf(context, mapping, entry.values, entry.id),
    );
    if (context.mayReorder) formFetchGroups(made);
    context.work.noteLoop(made);

    for (const [position, entry] of entries.entries()) {
      context.renewDeadline();
      const entity = entry.existing === undefined ? undefined : stored.get(entry.existing);
      entry.changed = !entity || !(await agrees(context, entity, mapping, entry.values));
      if (entity)
        entry.cleared = entry.changed ? await cleared(context, entity, mapping, entry.values) : [];
      if (entity && entry.changed) await update(context, entity, mapping, entry.values, partners);
      if (entry.changed) await save(context, made[position] as Entity);
    }
    await flush(context);
  };
}

function isSame(entity: Entity, field: Field, value: Value): boolean {
  const current = readField(entity, field);
  return field.type.kind === 'json' || field.type.kind === 'jsonarray'
    ? jsonEqual(current as JsonValue, value as JsonValue)
    : current === value || Object.is(current, value);
}

/** Whether the object, or the lack of one, is already as the row describes it. */
async function agrees(
  context: Context,
  entity: Entity | null,
  mapping: ObjectMapping,
  values: Values,
): Promise<boolean> {
  if (!entity || !isPresent(mapping, values)) return !entity && !isPresent(mapping, values);
  const isAlike =
    (givenId(mapping, values) ?? entity.id) === entity.id &&
    mapping.fields.every(({ field, position }) =>
      isSame(entity, field, values[position] ?? null),
    ) &&
    mapping.links.every(({ end, position }) => entity.referencedId(end) === values[position]);
  if (!isAlike) return false;
  for (const { end, mapping: inner } of mapping.related) {
    if (!(await agrees(context, await readOne(context, entity, end), inner, values))) return false;
  }
  return true;
}

/** The attributes and relationships that have a value, and for which the row has none. */
async function cleared(
  context: Context,
  entity: Entity,
  { fields, links, related }: ObjectMapping,
  values: Values,
): Promise<string[]> {
  const names: string[] = [];
  for (const { field, position } of fields) {
    if (values[position] === null && readField(entity, field) !== null) names.push(field.name);
  }
  for (const { end, position } of links) {
    if (values[position] === null && entity.referencedId(end) !== null) names.push(end.name);
  }
  for (const { end, mapping } of related) {
    if (!isPresent(mapping, values) && (await readOne(context, entity, end))) names.push(end.name);
  }
  return names;
}

/** A related object that differs is replaced and not edited, since other objects may share it. */
async function update(
  context: Context,
  entity: Entity,
  mapping: ObjectMapping,
  values: Values,
  partners: ReadonlyMap<string, Entity>,
): Promise<void> {
  if ((givenId(mapping, values) ?? entity.id) !== entity.id) {
    throw new ProgramError(
      `The ${mapping.shape.name} with this key has another _id, ${entity.id}.`,
    );
  }
  for (const { field, position } of mapping.fields) {
    const value = values[position] ?? null;
    if (!isSame(entity, field, value)) assign(context, entity, field.slot, value);
  }
  for (const { end, position } of mapping.links) {
    const id = values[position] as string | null;
    if (id === entity.referencedId(end)) continue;
    // An earlier row of the batch may have added it.
    const partner =
      id === null
        ? null
        : (partners.get(id) ?? (await findById(context, end.target, id)) ?? undefined);
    if (partner === undefined)
      throw new ProgramError(`There is no ${end.target.name} with the id ${id ?? ''}.`);
    await assignOne(context, entity, end, partner);
  }
  for (const { end, mapping: inner } of mapping.related) {
    if (await agrees(context, await readOne(context, entity, end), inner, values)) continue;
    await assignOne(
      context,
      entity,
      end,
      isPresent(inner, values) ? entityOf(context, inner, values) : null,
    );
  }
}
