/** Adds messages to an app's `.lang` files, each in its own encoding and with its own line ends. */
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Sources } from '../../compiler/index.ts';
import { fallbackLocale, normaliseLocale, type Translations } from '../../model/index.ts';
import { utf16Order } from '../decode.ts';
import { lineEndOf } from '../encode.ts';
import type { FileWrite } from '../write-files.ts';
import { textOf } from './code.ts';

/** Text for the end of a language file, which need not be there yet. */
export interface Addition {
  readonly path: string;
  readonly text: string;
  readonly isNewFile: boolean;
}

/** A regional file such as `pt-MZ.lang` is left to fall back on its language's, if there is one. */
export function additionsFor(
  { files }: Sources,
  translations: Translations,
  messages: ReadonlyMap<string, string>,
  heading: string,
): Addition[] {
  const paths = files.map(({ path }) => path).filter((path) => path.endsWith('.lang'));
  const byLocale = new Map(paths.map((path) => [normaliseLocale(basename(path, '.lang')), path]));
  if (paths.length === 0) byLocale.set(fallbackLocale, `web-app/lang/${fallbackLocale}.lang`);

  return [...byLocale].flatMap(([locale, path]) => {
    const [language = locale] = locale.split('-');
    const missing = [...messages].filter(([key]) => !translations.get(locale)?.has(key));
    if (missing.length === 0 || (language !== locale && byLocale.has(language))) return [];
    const text = textOf([
      `# ${heading}${language === fallbackLocale ? '' : ', still to be translated'}`,
      missing.sort(([a], [b]) => (a < b ? -1 : 1)).map(([key, message]) => property(key, message)),
    ]);
    return { path, text, isNewFile: paths.length === 0 };
  });
}

const unicodeEscape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

function property(key: string, message: string): string {
  const escape = (text: string, special: RegExp) =>
    text.replace(special, '\\$&').replace(/\p{Control}/gu, unicodeEscape);
  return `${escape(key, /[\\ =:#!]/g)} = ${escape(message, /\\/g)}`;
}

export function writeOf(root: string, { path, text, isNewFile }: Addition): FileWrite {
  if (isNewFile) return { path, content: text };
  return { path, content: encodeAfter(readFileSync(join(root, path)), text), append: true };
}

function encodeAfter(bytes: Buffer, text: string): Buffer {
  const wide = utf16Order(bytes);
  const before = wide ? new TextDecoder(wide).decode(bytes) : bytes.toString('latin1');
  // The empty line also ends a last message that a backslash would have continued.
  const gap = before === '' ? '' : /[\r\n]$/.test(before) ? '\n' : '\n\n';
  const addition = (gap + text).replaceAll('\n', lineEndOf(before));
  if (wide) {
    const encoded = Buffer.from(addition, 'utf16le');
    return wide === 'utf-16be' ? encoded.swap16() : encoded;
  }
  // Every code page has ASCII, in which an escape can spell any character.
  return Buffer.from(isUtf8(bytes) ? addition : addition.replace(/[^\0-\x7f]/g, unicodeEscape));
}
