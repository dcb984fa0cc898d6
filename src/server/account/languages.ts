import type { FastifyRequest } from 'fastify';
import { type Language, normaliseLocale } from '../../model/index.ts';
import type { Runtime } from '../../runtime/index.ts';

/** Undefined for a .lang file whose name is not a locale. */
function canonical(locale: string): string | undefined {
  try {
    return Intl.getCanonicalLocales(normaliseLocale(locale))[0];
  } catch {
    return undefined;
  }
}

/** The locales for which the app has a .lang file. */
export function localesOf({ app }: Runtime): string[] {
  return [...app.translations.keys()].flatMap((locale) => canonical(locale) ?? []).sort();
}

/** In the language itself, for someone who cannot read the one that the page is in. */
export function languageName(locale: string): string {
  const tag = canonical(locale);
  const name = (tag && new Intl.DisplayNames([tag, 'en'], { type: 'language' }).of(tag)) ?? locale;
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** For someone who has not signed in: the first of the browser's languages that the app has. */
export function visitorLanguage(runtime: Runtime, { headers }: FastifyRequest): Language {
  const offered = new Set(localesOf(runtime).map(normaliseLocale));
  const preferred = (headers['accept-language'] ?? '')
    .split(',')
    .map((entry) => normaliseLocale(entry.replace(/;.*/, '').trim()))
    .flatMap((tag) => [tag, tag.replace(/-.*/, '')])
    .find((tag) => offered.has(tag));
  return { translations: runtime.app.translations, locale: preferred ?? runtime.settings.locale };
}
