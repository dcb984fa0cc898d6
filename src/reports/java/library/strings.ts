/** `String`, `StringBuilder` and `Character`. */
import { PatternError } from '../../../pattern/index.ts';
import { compilePattern, type Matcher } from '../../../pattern/matcher.ts';
import { quoted } from '../../../runtime/values/text.ts';
import { boundedText, checkTextLength, illegalArgument, JavaException } from '../errors.ts';
import { compareTexts, toText } from '../objects.ts';
import type { JavaValue, Region } from '../values.ts';
import { type Member, methods, statics } from './member.ts';

export function substring(text: string, start: number, end: number): string {
  if (start >= 0 && start <= end && end <= text.length) return text.slice(start, end);
  const detail = `begin ${start}, end ${end}, length ${text.length}`;
  throw new JavaException('StringIndexOutOfBoundsException', detail);
}

export function repeat(text: string, count: number): string {
  if (count < 0) throw illegalArgument(`the count ${count} is negative`);
  checkTextLength(text.length * count);
  return text.repeat(count);
}

export function replace(text: string, old: string, replacement: string): string {
  return join(old === '' ? ['', ...text.split(''), ''] : text.split(old), replacement);
}

export function join(parts: readonly string[], separator: string): string {
  checkTextLength(
    parts.reduce((sum, part) => sum + part.length + separator.length, -separator.length),
  );
  return parts.join(separator);
}

/** `trim` drops all up to U+0020, and `strip` white space. Neither drops a no-break space. */
function without(text: string, isDropped: (code: number) => boolean): string {
  let [start, end] = [0, text.length];
  while (start < end && isDropped(text.charCodeAt(start))) start++;
  while (end > start && isDropped(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

export const trim = (text: string) => without(text, (code) => code <= 0x20);

const character = (code: number) => String.fromCharCode(code);

function isWhitespace(code: number): boolean {
  return (code >= 0x1c && code <= 0x1f) || /[^\S\u00a0\u2007\u202f\ufeff]/.test(character(code));
}

function withPattern<Result>(pattern: string, use: (matcher: Matcher) => Result): Result {
  try {
    return use(compilePattern(pattern));
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    throw illegalArgument(`cannot use the pattern ${quoted(pattern)}: ${error.message}`);
  }
}

function replaceMatches(method: 'replaceAll' | 'replaceFirst') {
  return (text: string, pattern: string, replacement: string) => {
    // The result is built before its length is known, so refuse what could be vast.
    checkTextLength((text.length * replacement.length) / 100);
    return boundedText(withPattern(pattern, (matcher) => matcher[method](text, replacement)));
  };
}

/** A character keeps its case where the other case has more than one character. */
function changeCase(code: number, to: 'toUpperCase' | 'toLowerCase'): number {
  const changed = character(code)[to]();
  return changed.length === 1 ? changed.charCodeAt(0) : code;
}

function foldCase(text: string): string {
  return text.replace(/[^]/g, (each) =>
    character(changeCase(changeCase(each.charCodeAt(0), 'toUpperCase'), 'toLowerCase')),
  );
}

const caseLocale = (locale: string) => (/^(tr|az|lt)(?![a-z])/.exec(locale) ?? ['en'])[0];

function joinValues(separator: JavaValue, parts: readonly JavaValue[], region: Region): string {
  return join(
    parts.map((part) => toText(part, region)),
    toText(separator, region),
  );
}

export const stringMembers = (): Member[] => [
  ...statics('String', {
    'new(): String': () => '',
    'new(String): String': (text) => text,
    'valueOf(Object): String': toText,
    'join(CharSequence, List): String': joinValues,
    'join(CharSequence, String[]): String': joinValues,
    'join(CharSequence, CharSequence?...): String': joinValues,
  }),
  ...methods('CharSequence', {
    'length(): int': (text, region) => toText(text, region).length,
    'isEmpty(): boolean': (text, region) => toText(text, region) === '',
    'charAt(int): char': (text, at, region) =>
      substring(toText(text, region), at, at + 1).charCodeAt(0),
  }),
  ...methods('String', {
    'isBlank(): boolean': (text) => without(text, isWhitespace) === '',
    'substring(int): String': (text, start) => substring(text, start, text.length),
    'substring(int, int): String': substring,
    'indexOf(String): int': (text, part) => text.indexOf(part),
    'indexOf(String, int): int': (text, part, from) => text.indexOf(part, from),
    'indexOf(int): int': (text, code) => text.indexOf(character(code)),
    'indexOf(int, int): int': (text, code, from) => text.indexOf(character(code), from),
    'lastIndexOf(String): int': (text, part) => text.lastIndexOf(part),
    'lastIndexOf(String, int): int': (text, part, from) =>
      from < 0 ? -1 : text.lastIndexOf(part, from),
    'lastIndexOf(int): int': (text, code) => text.lastIndexOf(character(code)),
    'contains(CharSequence): boolean': (text, part, region) => text.includes(toText(part, region)),
    'startsWith(String): boolean': (text, part) => text.startsWith(part),
    'endsWith(String): boolean': (text, part) => text.endsWith(part),
    'contentEquals(CharSequence): boolean': (text, other, region) => text === toText(other, region),
    'equalsIgnoreCase(String?): boolean': (a, b) => b !== null && foldCase(a) === foldCase(b),
    'compareToIgnoreCase(String): int': (a, b) => compareTexts(foldCase(a), foldCase(b)),
    'toUpperCase(): String': (text) => boundedText(text.toUpperCase()),
    'toUpperCase(Locale): String': (text, locale) =>
      boundedText(text.toLocaleUpperCase(caseLocale(locale))),
    'toLowerCase(): String': (text) => text.toLowerCase(),
    'toLowerCase(Locale): String': (text, locale) => text.toLocaleLowerCase(caseLocale(locale)),
    'trim(): String': trim,
    'strip(): String': (text) => without(text, isWhitespace),
    'concat(String): String': (a, b) => boundedText(a + b),
    'repeat(int): String': repeat,
    'replace(char, char): String': (text, old, code) =>
      replace(text, character(old), character(code)),
    'replace(CharSequence, CharSequence): String': (text, old, replacement, region) =>
      replace(text, toText(old, region), toText(replacement, region)),
    'replaceAll(String, String): String': replaceMatches('replaceAll'),
    'replaceFirst(String, String): String': replaceMatches('replaceFirst'),
    'matches(String): boolean': (text, pattern) => withPattern(pattern, (it) => it.matches(text)),
    'split(String): String[]': (text, pattern) => withPattern(pattern, (it) => it.split(text)),
    'hashCode(): int': (text) =>
      text.split('').reduce((hash, each) => (hash * 31 + each.charCodeAt(0)) | 0, 0),
  }),
  ...statics('StringBuilder', {
    'new(): StringBuilder': () => ({ text: '' }),
    'new(String): StringBuilder': (text) => ({ text }),
  }),
  ...methods('StringBuilder', {
    'append(Object): StringBuilder': (builder, value, region) =>
      Object.assign(builder, { text: boundedText(builder.text + toText(value, region)) }),
    'insert(int, Object): StringBuilder': (builder, at, value, region) => {
      const text = substring(builder.text, 0, at) + toText(value, region) + builder.text.slice(at);
      return Object.assign(builder, { text: boundedText(text) });
    },
    'reverse(): StringBuilder': (builder) =>
      Object.assign(builder, { text: Array.from(builder.text).reverse().join('') }),
  }),
  ...statics('Character', {
    'new(char): Character': (code) => code,
    'valueOf(char): Character': (code) => code,
    'toString(char): String': (code) => character(code),
    'toUpperCase(char): char': (code) => changeCase(code, 'toUpperCase'),
    'toLowerCase(char): char': (code) => changeCase(code, 'toLowerCase'),
    'isDigit(char): boolean': (code) => /\p{Nd}/u.test(character(code)),
    'isLetter(char): boolean': (code) => /\p{L}/u.test(character(code)),
    'isUpperCase(char): boolean': (code) => /\p{Uppercase}/u.test(character(code)),
    'isLowerCase(char): boolean': (code) => /\p{Lowercase}/u.test(character(code)),
    'isWhitespace(char): boolean': isWhitespace,
  }),
  ...methods('Character', { 'charValue(): char': (code) => code }),
];
