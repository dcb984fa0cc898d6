/** Labels and values as the user reads them. */
import {
  builtInTextPrefix,
  type Translator,
  type TranslationKey,
  type Type,
  translatorFor,
} from '../../model/index.ts';
import {
  type Context,
  toText,
  translate,
  translateMember,
  type Value,
} from '../../runtime/index.ts';
import { labelPhrase } from './labels.ts';
import { type PageText, pageTexts } from './texts.ts';

export function pageTranslator({ runtime, locale }: Context): Translator<PageText> {
  return translatorFor(pageTexts, { translations: runtime.app.translations, locale });
}

export function labelOf(context: Context, key: TranslationKey, unit?: string): string {
  // The views that the compiler makes are labelled with our own texts.
  const own = key.slice(builtInTextPrefix.length);
  if (key.startsWith(builtInTextPrefix) && Object.hasOwn(pageTexts, own))
    return pageTranslator(context)(own as PageText);
  return translate(context, labelPhrase(context, key, unit));
}

/** In the user's language and time zone. Null is blank. */
export function textOf(context: Context, value: Value, type: Type): string {
  if (value === null) return '';
  switch (type.kind) {
    case 'enum':
      return translateMember(context, type.name, value as string);
    case 'bool':
      return pageTranslator(context)(value === true ? 'value.yes' : 'value.no');
    case 'decimal':
      // The DSL's own text has an exponent from ten million up.
      return (value as number).toString();
    case 'collection':
      return Array.isArray(value)
        ? value.map((element) => textOf(context, element, type.element)).join(', ')
        : toText(context, value, type);
    default:
      return toText(context, value, type);
  }
}
