/** Reads `.lang` files into messages with placeholders. */
import {
  fallbackLocale,
  isChain,
  type Message,
  normaliseLocale,
  type Placeholder,
  placeholdersIn,
  placeholdersOf,
  type Translations,
} from '../../model/index.ts';
import { type Diagnostic, reporter } from '../diagnostics/index.ts';
import { baseName, lineOf, type SourceFile, type Span } from '../source.ts';
import { malformedPlaceholders, parseMessage } from './placeholders.ts';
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

/** No Western word has four accented letters in a row, but misread Cyrillic, Greek and Arabic do. */
const garbled = /[À-ÿ]{4}/;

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
    for (const written of malformedPlaceholders(value))
      report(spanWithin(source, property, written), 'malformed-placeholder', written, key);
  }
  const first = [...entries.values()].find(({ value }) => garbled.test(value));
  if (first) report(first.span, 'garbled-translation', first.key);
  return { source, locale: normaliseLocale(baseName(source.path)), entries, diagnostics };
}

/** Where a part of a message is, or its key if the part is written with escapes. */
export function spanWithin({ text }: SourceFile, { span, end }: Property, part: string): Span {
  const offset = text.slice(span.end, end).indexOf(part);
  return offset < 0 ? span : { start: span.end + offset, end: span.end + offset + part.length };
}

/** The app's messages, indexed for the checker. */
export class MessageCatalogue {
  readonly translations: Translations;
  /** The name of every local that some message shows. A computed key may need any of them. */
  readonly everyLocal = new Set<string>();
  /** The keys whose messages go through a relationship, in any language. */
  readonly chainedKeys = new Set<string>();

  constructor(readonly files: readonly LanguageFile[]) {
    const translations = new Map<string, Map<string, Message>>();
    for (const { locale, entries } of files) {
      const messages = translations.get(locale) ?? new Map<string, Message>();
      translations.set(locale, messages);
      for (const { key, message } of entries.values()) {
        messages.set(key, message);
        for (const placeholder of placeholdersIn(message)) {
          if (placeholder.unit === undefined) this.everyLocal.add(placeholder.variable);
          if (isChain(placeholder)) this.chainedKeys.add(key);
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
    return placeholdersOf(this.translations, key);
  }

  private fallbacks(): ReadonlyMap<string, Message>[] {
    const english = this.translations.get(fallbackLocale);
    return english ? [english] : [...this.translations.values()];
  }
}
