/** Finds the value that a placeholder stands for, without waiting for the database. */
import { memberName, type Placeholder } from '../../model/index.ts';
import { readField } from '../entities/attributes.ts';
import { Entity } from '../entities/entity.ts';
import type { End } from '../entities/shape.ts';
import type { Phrase, Typed } from '../entities/value.ts';
import type { MessageContext } from './context.ts';

const nothing: Typed = { type: null, value: null };

export function variableOf(
  context: MessageContext,
  { unit, variable }: Placeholder,
  { locals }: Phrase,
): Typed | undefined {
  if (unit === undefined) return locals.find(([name]) => name === variable)?.[1];
  const found = context.unitVariables.get(memberName({ unit, name: variable }));
  return found && { type: found.type, value: context.variables[found.index] ?? null };
}

export function toOneEnd({ shape }: Entity, name: string): End | undefined {
  const end = shape.findEnd(name);
  return end && !end.toMany && end.relationship.origin !== 'unnamed' ? end : undefined;
}

/** Undefined if the placeholder names something that is not there. */
export function valueOf(
  context: MessageContext,
  placeholder: Placeholder,
  phrase: Phrase,
): Typed | undefined {
  const variable = variableOf(context, placeholder, phrase);
  const { path } = placeholder;
  const attribute = path.at(-1);
  if (!variable || attribute === undefined || variable.value === null) return variable;
  // A caught exception arrives as its message, which is also what `{e.message}` shows.
  if (!(variable.value instanceof Entity)) return path.length === 1 ? variable : undefined;

  let entity = variable.value;
  for (const name of path.slice(0, -1)) {
    const end = toOneEnd(entity, name);
    if (!end) return undefined;
    const partner = phrase.partners
      ? phrase.partners.get(entity)?.get(end)
      : partnerInMemory(context, entity, end);
    if (!partner) return nothing;
    entity = partner;
  }
  if (attribute === '_id') return { type: { kind: 'uuid' }, value: entity.id };
  const field = entity.shape.findField(attribute);
  return field && { type: field.type, value: readField(entity, field) };
}

function partnerInMemory(
  context: MessageContext,
  entity: Entity,
  end: End,
): Entity | null | undefined {
  if (!end.refers) return entity.actual.partnersInMemory(end)[0];
  const partner = entity.reference(end);
  return typeof partner === 'string' ? context.work.identityMap(end.target).get(partner) : partner;
}
