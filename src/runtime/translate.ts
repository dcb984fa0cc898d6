import { findMessage, memberName, type Placeholder } from '../model/index.ts';
import { toText } from './conversions.ts';
import type { Context } from './execution/context.ts';
import { Entity } from './objects/entity.ts';
import { readField } from './objects/reading.ts';
import type { Phrase, Typed } from './values/value.ts';

/** Whom a message is for, and how to keep the values in it from being read as markup. */
export interface Audience {
  readonly locale: string;
  readonly timeZone: string;
  readonly escape?: (text: string) => string;
}

/** The message in the acting user's language unless it is for another, or the key if it has none. */
export function translate(x: Context, { key, locals }: Phrase, audience: Audience = x): string {
  if (key === null) return 'null';
  const { locale, escape = (text: string) => text } = audience;
  const message = findMessage(x.runtime.app.translations, locale, key);
  const parts = message?.map((part) =>
    typeof part === 'string' ? part : escape(fill(x, part, locals, audience)),
  );
  return parts?.join('') ?? escape(key);
}

export function translateKey(x: Context, key: string): string {
  return translate(x, { key, locals: [] });
}

/** An enum's member in the acting user's language, or its name if it has no translation. */
export function translateMember(
  x: Context,
  enumName: string,
  member: string,
  { locale, timeZone }: Audience = x,
): string {
  const key = `enum.${enumName}.${member}`;
  return findMessage(x.runtime.app.translations, locale, key)
    ? translate(x, { key, locals: [] }, { locale, timeZone })
    : member;
}

function fill(
  x: Context,
  placeholder: Placeholder,
  locals: Phrase['locals'],
  audience: Audience,
): string {
  const shown = follow(variableOf(x, placeholder, locals), placeholder.attribute);
  if (!shown) return placeholder.text;
  const { type, value } = shown;
  if (type === null || value === null) return '';
  return type.kind === 'enum'
    ? translateMember(x, type.name, value as string, audience)
    : toText(audience, value, type);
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
