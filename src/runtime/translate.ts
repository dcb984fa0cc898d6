import { findMessage, memberName, type Placeholder } from '../model/index.ts';
import { toText } from './conversions.ts';
import type { Context } from './execution/context.ts';
import { Entity } from './objects/entity.ts';
import { readField } from './objects/reading.ts';
import type { Phrase, Typed } from './values/value.ts';

/** The message in the acting user's language, or the key itself if it has none. */
export function translate(x: Context, { key, locals }: Phrase): string {
  if (key === null) return 'null';
  const message = findMessage(x.runtime.app.translations, x.locale, key);
  return (
    message?.map((part) => (typeof part === 'string' ? part : fill(x, part, locals))).join('') ??
    key
  );
}

export function translateKey(x: Context, key: string): string {
  return translate(x, { key, locals: [] });
}

/** An enum's member in the acting user's language, or its name if it has no translation. */
export function translateMember(x: Context, enumName: string, member: string): string {
  const key = `enum.${enumName}.${member}`;
  return findMessage(x.runtime.app.translations, x.locale, key) ? translateKey(x, key) : member;
}

function fill(x: Context, placeholder: Placeholder, locals: Phrase['locals']): string {
  const shown = follow(variableOf(x, placeholder, locals), placeholder.attribute);
  if (!shown) return placeholder.text;
  const { type, value } = shown;
  if (type === null || value === null) return '';
  return type.kind === 'enum'
    ? translateMember(x, type.name, value as string)
    : toText(x, value, type);
}

function variableOf(
  x: Context,
  { unit, variable }: Placeholder,
  locals: Phrase['locals'],
): Typed | undefined {
  if (unit === undefined) return locals.find(([name]) => name === variable)?.[1];
  const found = x.runtime.variables.get(memberName({ unit, name: variable }));
  return found && { type: found.type, value: x.variables[found.index] ?? null };
}

/** A caught exception arrives as its message, which is also what `{e.message}` shows. */
function follow(holder: Typed | undefined, attribute: string | undefined): Typed | undefined {
  const entity = holder?.value;
  if (attribute === undefined || !(entity instanceof Entity)) return holder;
  if (attribute === '_id') return { type: { kind: 'uuid' }, value: entity.id };
  const field = entity.shape.findField(attribute);
  return field && { type: field.type, value: readField(entity, field) };
}
