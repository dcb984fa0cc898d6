/** `{local}`, `{local.attribute}`, `{Unit:variable}` or `{Unit:variable.attribute}`. */
export interface Placeholder {
  readonly unit?: string;
  readonly variable: string;
  readonly attribute?: string;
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
