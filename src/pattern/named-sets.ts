/** The sets that `\d`, `\p{Alpha}` and similar escapes stand for. */
import { complement, listed, unicodeSet, type CharacterSet } from './character-set.ts';
import type { Flags } from './scanner.ts';

type Table = ReadonlyMap<string, string>;

const table = (rows: Record<string, string>): Table => new Map(Object.entries(rows));

const posixClasses = table({
  Lower: 'a-z',
  Upper: 'A-Z',
  ASCII: '\0-\x7f',
  Alpha: 'a-zA-Z',
  Digit: '0-9',
  Alnum: 'a-zA-Z0-9',
  Punct: '!-/:-@[-`{-~',
  Graph: '!-~',
  Print: ' -~',
  Blank: ' \t',
  Cntrl: '\0-\x1f\x7f',
  XDigit: '0-9a-fA-F',
  Space: ' \t-\r',
  L1: '\0-\xff',
  all: '\0-\u{10ffff}',
});

const unicodeWord = String.raw`\p{Alpha}\p{M}\p{Nd}\p{Pc}\p{Join_C}`;

/** What follows `Is`, and what the POSIX names mean under `(?U)`. Keyed by `loosely`. */
const unicodeProperties = table({
  alpha: '\\p{Alpha}',
  alphabetic: '\\p{Alpha}',
  letter: '\\p{L}',
  ideographic: '\\p{Ideo}',
  lower: '\\p{Lower}',
  lowercase: '\\p{Lower}',
  upper: '\\p{Upper}',
  uppercase: '\\p{Upper}',
  titlecase: '\\p{Lt}',
  digit: '\\p{Nd}',
  alnum: '\\p{Alpha}\\p{Nd}',
  punct: '\\p{P}',
  punctuation: '\\p{P}',
  cntrl: '\\p{Cc}',
  control: '\\p{Cc}',
  space: '\\p{White_Space}',
  whitespace: '\\p{White_Space}',
  blank: '\\p{Zs}\\t',
  xdigit: '\\p{Nd}\\p{Hex}',
  hexdigit: '\\p{Nd}\\p{Hex}',
  graph: '^\\p{Z}\\p{Cc}\\p{Cs}\\p{Cn}',
  print: '^\\p{Zl}\\p{Zp}\\p{Cc}\\p{Cs}\\p{Cn}',
  assigned: '\\P{Cn}',
  joincontrol: '\\p{Join_C}',
  noncharactercodepoint: '\\p{NChar}',
  emoji: '\\p{Emoji}',
  word: unicodeWord,
});

const javaMethods = table({
  LD: '\\p{L}\\p{Nd}',
  javaLetterOrDigit: '\\p{L}\\p{Nd}',
  javaLetter: '\\p{L}',
  javaDigit: '\\p{Nd}',
  javaAlphabetic: '\\p{Alpha}',
  javaIdeographic: '\\p{Ideo}',
  javaLowerCase: '\\p{Lower}',
  javaUpperCase: '\\p{Upper}',
  javaTitleCase: '\\p{Lt}',
  javaSpaceChar: '\\p{Z}',
  javaWhitespace: '\\t-\\r\\x1c- \\u1680\\u2000-\\u2006\\u2008-\\u200a\\u2028\\u2029\\u205f\\u3000',
  javaISOControl: '\\p{Cc}',
  javaDefined: '\\P{Cn}',
  javaMirrored: '\\p{Bidi_M}',
});

/** JavaScript knows nothing of Unicode's blocks, so these are the ones that patterns tend to name. */
const blocks = table({
  basiclatin: '\0-\x7f',
  latin1supplement: '\x80-\xff',
  latinextendeda: '\u0100-\u017f',
  latinextendedb: '\u0180-\u024f',
  combiningdiacriticalmarks: '\u0300-\u036f',
  greek: '\u0370-\u03ff',
  cyrillic: '\u0400-\u04ff',
  hebrew: '\u0590-\u05ff',
  arabic: '\u0600-\u06ff',
  devanagari: '\u0900-\u097f',
  thai: '\u0e00-\u0e7f',
  ethiopic: '\u1200-\u137f',
  latinextendedadditional: '\u1e00-\u1eff',
  generalpunctuation: '\u2000-\u206f',
  currencysymbols: '\u20a0-\u20cf',
  hiragana: '\u3040-\u309f',
  katakana: '\u30a0-\u30ff',
  cjkunifiedideographs: '\u4e00-\u9fff',
  emoticons: '\u{1f600}-\u{1f64f}',
});

export const verticalSpace = '\n-\r\x85\u2028\u2029';

const shorthands = new Map<string, { plain: string; unicode?: string }>([
  ['d', { plain: '0-9', unicode: '\\p{Nd}' }],
  ['s', { plain: ' \t-\r', unicode: '\\p{White_Space}' }],
  ['w', { plain: 'a-zA-Z0-9_', unicode: unicodeWord }],
  ['h', { plain: ' \t\xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000' }],
  ['v', { plain: verticalSpace }],
]);

/** The set of `\d`, `\S` and so on, given the letter. */
export function shorthandSet(letter: string, flags: Flags): CharacterSet | undefined {
  const small = letter.toLowerCase();
  const members = shorthands.get(small);
  if (!members) return undefined;
  const set =
    flags.has('U') && members.unicode ? unicodeSet(members.unicode) : listed(members.plain);
  return letter === small ? set : complement(set);
}

/**
 * What `\b` takes for part of a word. Java 17 takes the letters and digits of every script. Here
 * that is everything outside the blocks of punctuation and symbols, which keeps a database
 * constraint short, and the same under every version of Unicode.
 */
export function wordCharacters(flags: Flags): CharacterSet {
  if (flags.has('U')) return unicodeSet(unicodeWord);
  return listed(
    '0-9A-Z_a-zªµºÀ-ÖØ-öø-\u1fff\u2c00-\u2dff\u3040-\ud7ff\uf900-\ufdff\u{10000}-\u{1efff}\u{20000}-\u{3ffff}',
  );
}

/** The set of `\p{name}`. */
export function propertySet(name: string, flags: Flags): CharacterSet | undefined {
  const [, key, value = ''] = /^(\w+)=(.*)$/.exec(name) ?? [];
  if (key !== undefined) {
    if (/^(?:sc|script)$/i.test(key)) return script(value);
    if (/^(?:blk|block)$/i.test(key)) return block(value);
    return /^(?:gc|general_category)$/i.test(key) ? category(value, flags) : undefined;
  }
  const rest = name.slice(2);
  if (name.startsWith('In')) return block(rest);
  if (name.startsWith('Is')) return property(rest, flags) ?? category(rest, flags) ?? script(rest);
  const widened = flags.has('U') && posixClasses.has(name) ? property(name, flags) : undefined;
  return widened ?? category(name, flags);
}

function property(name: string, flags: Flags): CharacterSet | undefined {
  return fromUnicode(unicodeProperties.get(loosely(name)), flags);
}

function category(name: string, flags: Flags): CharacterSet | undefined {
  const posix = posixClasses.get(flags.has('i') && /^(?:Lower|Upper)$/.test(name) ? 'Alpha' : name);
  if (posix !== undefined) return listed(posix);
  if (flags.has('i') && /^L[lut]$/.test(name)) return unicodeSet('\\p{LC}');
  if (/^(?:[A-Z][a-z]?|LC)$/.test(name)) return fromUnicode(`\\p{gc=${name}}`);
  return fromUnicode(javaMethods.get(name), flags);
}

function script(name: string): CharacterSet | undefined {
  if (!/^\w+$/.test(name)) return undefined;
  const titled = name.toLowerCase().replace(/(?<=^|_)./g, (letter) => letter.toUpperCase());
  return fromUnicode(`\\p{sc=${titled}}`);
}

function block(name: string): CharacterSet | undefined {
  const members = blocks.get(loosely(name));
  return members === undefined ? undefined : listed(members);
}

function fromUnicode(members: string | undefined, flags?: Flags): CharacterSet | undefined {
  if (members === undefined) return undefined;
  if (flags?.has('i') && /^\\p\{(?:Lower|Upper|Lt)\}$/.test(members)) members = '\\p{Cased}';
  try {
    return unicodeSet(members);
  } catch {
    return undefined;
  }
}

function loosely(name: string): string {
  return name.toLowerCase().replace(/[ _-]/g, '');
}
