/** `{local}` or `{Unit:variable}`, each perhaps with a path: `{local.relationship.attribute}`. */
export interface Placeholder {
  readonly unit?: string;
  readonly variable: string;
  /** Any number of to-one relationships and then an attribute, or nothing. */
  readonly path: readonly string[];
  /** As written, braces included. Shown when nothing has that name. */
  readonly text: string;
}

export type Message = readonly (string | Placeholder)[];

/** Messages by locale (`en`, `pt-mz`: lower case, with hyphens), then by key. */
export type Translations = ReadonlyMap<string, ReadonlyMap<string, Message>>;

export const fallbackLocale = 'en';

export function normaliseLocale(locale: string): string {
  return locale.toLowerCase().replaceAll('_', '-');
}

/** Looks in the locale, then in its language, then in English. */
export function findMessage(
  translations: Translations,
  locale: string,
  key: string,
): Message | undefined {
  const exact = normaliseLocale(locale);
  const [language = exact] = exact.split('-');
  return (
    translations.get(exact)?.get(key) ??
    translations.get(language)?.get(key) ??
    translations.get(fallbackLocale)?.get(key)
  );
}

export function placeholdersIn(message: Message): Placeholder[] {
  return message.filter((part) => typeof part !== 'string');
}

/** In all languages, since a message may be for another user than the acting one. */
export function placeholdersOf(translations: Translations, key: string): Placeholder[] {
  return [...translations.values()].flatMap((messages) => placeholdersIn(messages.get(key) ?? []));
}

/** Whether it goes through a relationship. */
export function isChain({ path }: Placeholder): boolean {
  return path.length > 1;
}
