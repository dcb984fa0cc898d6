/** Labels and values as the user reads them. */
import { type Say, type TranslationKey, type Type, wording } from '../../model/index.ts';
import {
  type Context,
  toText,
  translate,
  translateMember,
  type Value,
} from '../../runtime/index.ts';
import { labelPhrase } from './labels.ts';
import { type PageText, pageTexts } from './texts.ts';

export function ownWords({ runtime, locale }: Context): Say<PageText> {
  return wording(pageTexts, { translations: runtime.app.translations, locale });
}

export function labelOf(x: Context, key: TranslationKey, unit?: string): string {
  return translate(x, labelPhrase(x, key, unit));
}

/** In the user's language and time zone. Null is blank. */
export function textOf(x: Context, value: Value, type: Type): string {
  if (value === null) return '';
  switch (type.kind) {
    case 'enum':
      return translateMember(x, type.name, value as string);
    case 'bool':
      return ownWords(x)(value === true ? 'value.yes' : 'value.no');
    case 'decimal':
      // The DSL's own text has an exponent from ten million up.
      return (value as number).toString();
    case 'collection':
      return Array.isArray(value)
        ? value.map((element) => textOf(x, element, type.element)).join(', ')
        : toText(x, value, type);
    default:
      return toText(x, value, type);
  }
}
