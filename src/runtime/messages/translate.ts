import { findMessage, type Placeholder } from '../../model/index.ts';
import { toText } from '../entities/to-text.ts';
import type { Phrase } from '../entities/value.ts';
import { readableDecimal } from '../values/readable-decimals.ts';
import type { MessageContext } from './context.ts';
import { valueOf } from './placeholders.ts';

/** Whom a message is for, and how to keep the values in it from being read as markup. */
export interface Audience {
  readonly locale: string;
  readonly timeZone: string;
  readonly escape?: (text: string) => string;
  /** Whether decimals are written to be read, and not exactly. */
  readonly isScreen?: boolean;
}

/** The message in the acting user's language unless it is for another, or the key if it has none. */
export function translate(
  context: MessageContext,
  phrase: Phrase,
  audience: Audience = context,
): string {
  const { key } = phrase;
  if (key === null) return 'null';
  const { locale, escape = (text: string) => text } = audience;
  const message = findMessage(context.app.translations, locale, key);
  const parts = message?.map((part) =>
    typeof part === 'string' ? part : escape(fill(context, part, phrase, audience)),
  );
  return parts?.join('') ?? escape(key);
}

/** As `translate`, for a label or an alert. */
export function translateForScreen(context: MessageContext, phrase: Phrase): string {
  const { locale, timeZone } = context;
  return translate(context, phrase, { locale, timeZone, isScreen: true });
}

export function translateKey(context: MessageContext, key: string): string {
  return translate(context, { key, locals: [] });
}

/** An enum's member in the acting user's language, or its name if it has no translation. */
export function translateMember(
  context: MessageContext,
  enumName: string,
  member: string,
  { locale, timeZone }: Audience = context,
): string {
  const key = `enum.${enumName}.${member}`;
  return findMessage(context.app.translations, locale, key)
    ? translate(context, { key, locals: [] }, { locale, timeZone })
    : member;
}

function fill(
  context: MessageContext,
  placeholder: Placeholder,
  phrase: Phrase,
  audience: Audience,
): string {
  const shown = valueOf(context, placeholder, phrase);
  if (!shown) {
    // The compiler sees every placeholder that names a unit, but not which locals a computed key meets.
    if (placeholder.unit === undefined) {
      const warning = `Nothing fills ${placeholder.text} in the message "${phrase.key ?? ''}", so it is shown as written.`;
      context.log.warnOnce(warning, () => warning);
    }
    return placeholder.text;
  }
  const { type, value } = shown;
  if (type === null || value === null) return '';
  if (type.kind === 'decimal' && audience.isScreen) {
    const name = placeholder.path.at(-1) ?? placeholder.variable;
    return readableDecimal(audience.locale, name, value as number);
  }
  return type.kind === 'enum'
    ? translateMember(context, type.name, value as string, audience)
    : toText(audience, value, type);
}
