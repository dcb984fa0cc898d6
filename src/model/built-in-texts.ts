import { findMessage, type Translations } from './translations.ts';

/** The translations and the locale that decide which text a user sees. */
export interface Language {
  readonly translations: Translations;
  readonly locale: string;
}

/** Some of the toolchain's own texts, in English. A `{name}` is filled in when the text is used. */
export type BuiltInTexts<Key extends string = string> = Readonly<Record<Key, string>>;

export type Translator<Key extends string> = (
  key: Key,
  values?: Readonly<Record<string, string | number>>,
) => string;

/** An app translates or rewords one of our texts by defining its key after this prefix. */
export const builtInTextPrefix = 'helium.';

export function translatorFor<Key extends string>(
  texts: BuiltInTexts<Key>,
  { translations, locale }: Language,
): Translator<Key> {
  return (key, values = {}) => {
    const reworded = findMessage(translations, locale, builtInTextPrefix + key)
      ?.map((part) => (typeof part === 'string' ? part : part.text))
      .join('');
    return (reworded ?? texts[key]).replace(/\{(\w+)\}/g, (placeholder, name: string) =>
      Object.hasOwn(values, name) ? String(values[name]) : placeholder,
    );
  };
}
