/** Only its format tells that a number is a date, or a code that is shown with leading zeros. */

export type NumberFormat =
  | { readonly kind: 'plain' | 'percent' | 'date' | 'time' | 'duration' }
  | { readonly kind: 'digits'; readonly sections: readonly Section[] };

/** The part of a format that applies to some numbers, as `[<=9999999]###-####` does. */
interface Section {
  readonly applies: (value: number) => boolean;
  readonly tokens: readonly string[];
}

export const plain: NumberFormat = { kind: 'plain' };

/** The ids that need no code. From 27 to 36 and from 50 up, they are those of Asian locales. */
const builtIn: readonly (readonly [first: number, last: number, NumberFormat])[] = [
  [9, 10, { kind: 'percent' }],
  [14, 17, { kind: 'date' }],
  [18, 21, { kind: 'time' }],
  [22, 22, { kind: 'date' }],
  [27, 31, { kind: 'date' }],
  [32, 35, { kind: 'time' }],
  [36, 36, { kind: 'date' }],
  [45, 45, { kind: 'time' }],
  [46, 46, { kind: 'duration' }],
  [47, 47, { kind: 'time' }],
  [50, 58, { kind: 'date' }],
  [67, 68, { kind: 'percent' }],
  [71, 81, { kind: 'date' }],
];

export function builtInFormat(id: number): NumberFormat {
  return builtIn.find(([first, last]) => id >= first && id <= last)?.[2] ?? plain;
}

/** Quoted text, an escaped or padding character, a colour or condition, a word, or one character. */
const token = /"[^"]*"|[\\_*].|\[[^\]]*\]|general|am\/pm|./gis;

export function parseFormat(code: string): NumberFormat {
  const all: string[] = code.match(token) ?? [];
  const parts: string[][] = [[]];
  for (const each of all) {
    if (each === ';') parts.push([]);
    else parts.at(-1)?.push(each);
  }
  const [tokens = []] = parts;
  const signs = signsOf(tokens);
  // A currency's letters are not always quoted, but no date has places for digits before a point.
  const hasDigits = /[0#?]/.test(signs.replace(/s[.,]0+/i, 's'));
  if (tokens.some((each) => /^\[(?:h+|m+|s+)\]$/i.test(each))) return { kind: 'duration' };
  if (!hasDigits && /[hs]/i.test(signs) && !/[dy]/i.test(signs)) return { kind: 'time' };
  if (!hasDigits && /[dmy]/i.test(signs)) return { kind: 'date' };
  if (signs.includes('%')) return { kind: 'percent' };
  const sections = parts.map((each) => ({ applies: conditionOf(each), tokens: each }));
  // Without a condition, the later sections are for negative numbers, zero and text.
  const shown = tokens.some((each) => condition.test(each)) ? parts : [tokens];
  const isCode = shown.some((each) => isMask(each) || /^[^.]*0[^.]*0|\..*\./.test(signsOf(each)));
  return isCode && code !== '0' ? { kind: 'digits', sections } : plain;
}

function signsOf(tokens: readonly string[]): string {
  return tokens.filter((each) => each.length === 1).join('');
}

/** The digits from 1 to 9 stand for themselves, as a country's dialling code does. */
function isMask(tokens: readonly string[]): boolean {
  const signs = signsOf(tokens);
  return /[0#]/.test(signs) && /^[\d# ()+:-]+$/.test(signs);
}

const condition = /^\[(?=[<>=])(<?)(>?)(=?) *(-?[\d.]+)\]$/;

function conditionOf(tokens: readonly string[]): Section['applies'] {
  const [, less, more, equal, limit] =
    tokens.map((each) => condition.exec(each)).find(Boolean) ?? [];
  if (limit === undefined) return () => true;
  return (value) => Boolean(value < Number(limit) ? less : value > Number(limit) ? more : equal);
}

/** The text that a format shows for a code or a phone number, if that can be told. */
export function shownDigits(sections: readonly Section[], value: number): string | undefined {
  const tokens = sections.find(({ applies }) => applies(value))?.tokens;
  if (!tokens || !isMask(tokens) || !Number.isSafeInteger(value) || value < 0) return undefined;
  return fillDigits(tokens, String(value));
}

/** Fills a format such as `000 000 0000` from the right. Its first place takes any surplus. */
function fillDigits(tokens: readonly string[], digits: string): string {
  const first = tokens.findIndex((each) => each === '0' || each === '#');
  let left = digits.length;
  return tokens
    .reduceRight((shown, each, at) => {
      if (each !== '0' && each !== '#') return literalOf(each) + shown;
      const taken = digits.slice(at === first ? 0 : Math.max(left - 1, 0), left);
      left -= taken.length;
      return (taken || (each === '0' ? '0' : '')) + shown;
    }, '')
    .trim();
}

function literalOf(text: string): string {
  if (text.startsWith('"')) return text.slice(1, -1);
  if (text.startsWith('\\')) return text.slice(1);
  return text.length === 1 ? text : (/^\[\$([^\]-]*)/.exec(text)?.[1] ?? '');
}
