/** Reads `.lang` files into messages with placeholders. */
import {
  fallbackLocale,
  type Message,
  normaliseLocale,
  type Placeholder,
  type Translations,
} from '../../model/index.ts';
import { type Diagnostic, reporter } from '../diagnostics/index.ts';
import { baseName, lineOf, type SourceFile } from '../source.ts';
import { parseProperties, type Property } from './properties.ts';

export interface TranslationEntry extends Property {
  readonly message: Message;
}

export interface LanguageFile {
  readonly source: SourceFile;
  readonly locale: string;
  readonly entries: ReadonlyMap<string, TranslationEntry>;
  readonly diagnostics: readonly Diagnostic[];
}

export function parseLanguageFile(source: SourceFile): LanguageFile {
  const diagnostics: Diagnostic[] = [];
  const report = reporter(source, diagnostics);
  const entries = new Map<string, TranslationEntry>();
  for (const property of parseProperties(source.text)) {
    const { key, value, span } = property;
    const earlier = entries.get(key);
    if (earlier && earlier.value !== value) {
      report(span, 'duplicate-translation', key, lineOf(source, earlier.span.start));
    }
    entries.set(key, { ...property, message: parseMessage(value) });
  }
  return { source, locale: normaliseLocale(baseName(source.path)), entries, diagnostics };
}

export const placeholderPattern = /\{(?:([A-Za-z_]\w*):)?([A-Za-z_]\w*)(?:\.([A-Za-z_]\w*))?\}/g;

function parseMessage(value: string): Message {
  const parts: (string | Placeholder)[] = [];
  let position = 0;
  for (const { 0: text, 1: unit, 2: variable = '', 3: attribute, index } of value.matchAll(
    placeholderPattern,
  )) {
    parts.push(value.slice(position, index), { unit, variable, attribute, text });
    position = index + text.length;
  }
  return [...parts, value.slice(position)].filter((part) => part !== '');
}

/** The app's messages, arranged for the checker's questions. */
export class Phrasebook {
  readonly translations: Translations;
  /** Every local that some message shows: what a computed key may need. */
  readonly everyLocal = new Set<string>();

  constructor(readonly files: readonly LanguageFile[]) {
    const translations = new Map<string, Map<string, Message>>();
    for (const { locale, entries } of files) {
      const messages = translations.get(locale) ?? new Map<string, Message>();
      translations.set(locale, messages);
      for (const { key, message } of entries.values()) {
        messages.set(key, message);
        for (const { unit, variable } of placeholdersIn(message)) {
          if (unit === undefined) this.everyLocal.add(variable);
        }
      }
    }
    this.translations = translations;
  }

  /** Whether every user gets a message. In an app without English, any language will do. */
  has(key: string): boolean {
    return this.fallbacks().some((messages) => messages.has(key));
  }

  keys(): string[] {
    return this.fallbacks().flatMap((messages) => [...messages.keys()]);
  }

  /** In all languages. */
  placeholders(key: string): Placeholder[] {
    return [...this.translations.values()].flatMap((messages) =>
      placeholdersIn(messages.get(key) ?? []),
    );
  }

  private fallbacks(): ReadonlyMap<string, Message>[] {
    const english = this.translations.get(fallbackLocale);
    return english ? [english] : [...this.translations.values()];
  }
}

export function placeholdersIn(message: Message): Placeholder[] {
  return message.filter((part) => typeof part !== 'string');
}
