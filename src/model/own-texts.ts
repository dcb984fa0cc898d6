import { findMessage, type Translations } from './translations.ts';

/** What decides the words that a user reads. */
export interface Language {
  readonly translations: Translations;
  readonly locale: string;
}

/** Some of the toolchain's own texts, in English. A `{name}` is filled in when the text is used. */
export type OwnTexts<Key extends string = string> = Readonly<Record<Key, string>>;

export type Translator<Key extends string> = (
  key: Key,
  values?: Readonly<Record<string, string | number>>,
) => string;

/** An app translates or rewords one of our texts by defining its key after this prefix. */
export const ownTextPrefix = 'helium.';

export function translatorFor<Key extends string>(
  texts: OwnTexts<Key>,
  { translations, locale }: Language,
): Translator<Key> {
  return (key, values = {}) => {
    const reworded = findMessage(translations, locale, ownTextPrefix + key)
      ?.map((part) => (typeof part === 'string' ? part : part.text))
      .join('');
    return (reworded ?? texts[key]).replace(/\{(\w+)\}/g, (placeholder, name: string) =>
      Object.hasOwn(values, name) ? String(values[name]) : placeholder,
    );
  };
}
