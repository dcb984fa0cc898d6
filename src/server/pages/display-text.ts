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
  readableDecimal,
  toText,
  translateForScreen,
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
  return translateForScreen(context, labelPhrase(context, key, unit));
}

/**
 * In the user's language and time zone. Null is blank. `name` is that of the attribute, variable or
 * function that gives the value, which tells a coordinate from a quantity.
 */
export function textOf(context: Context, value: Value, type: Type, name = ''): string {
  if (value === null) return '';
  switch (type.kind) {
    case 'enum':
      return translateMember(context, type.name, value as string);
    case 'bool':
      return pageTranslator(context)(value === true ? 'value.yes' : 'value.no');
    case 'decimal':
      return readableDecimal(context.locale, name, value as number);
    case 'collection':
      return Array.isArray(value)
        ? value.map((element) => textOf(context, element, type.element, name)).join(', ')
        : toText(context, value, type);
    default:
      return toText(context, value, type);
  }
}

/** As `textOf`, but a decimal keeps every digit, for whatever is read back or leaves the page. */
export function exactTextOf(context: Context, value: Value, type: Type): string {
  // The DSL's own text has an exponent from ten million up.
  if (type.kind === 'decimal' && value !== null) return (value as number).toString();
  return type.kind === 'collection' && Array.isArray(value)
    ? value.map((element) => exactTextOf(context, element, type.element)).join(', ')
    : textOf(context, value, type);
}
