import { ProgramError } from '../program-error.ts';
import { withPattern } from '../values/patterns.ts';
import { quoted } from '../values/text.ts';

type Parts = readonly (string | null)[];

/** A `last` just before `first` gives the empty string, as the same call to Java's does. */
function substring(_: unknown, text: string, first: number, last: number): string {
  if (first >= 0 && first <= last + 1 && last < text.length) return text.slice(first, last + 1);
  throw new ProgramError(
    `String:substring cannot take characters ${first} to ${last} from a text of length ${text.length}. Both ends are included, and count from 0.`,
  );
}

function indexOf(_: unknown, text: string, part: string): number | null {
  const index = text.indexOf(part);
  return index < 0 ? null : index;
}

function urlDecode(_: unknown, text: string): string {
  if (/%(?![\da-f]{2})/i.test(text)) {
    throw new ProgramError(
      `String:urlDecode cannot read ${quoted(text)}: each "%" needs two hexadecimal digits after it.`,
    );
  }
  // As in Java, bytes that are not UTF-8 become U+FFFD, where decodeURIComponent would throw.
  return text
    .replaceAll('+', ' ')
    .replace(/(?:%..)+/g, (bytes) => Buffer.from(bytes.replaceAll('%', ''), 'hex').toString());
}

export const strings = {
  'String:concat': (_: unknown, parts: Parts) =>
    parts.reduce<string>((text, part) => text + (part ?? ''), ''),
  'String:split': (_: unknown, text: string, separator: string) =>
    withPattern(separator, (matcher) => matcher.split(text)),
  'String:length': (_: unknown, text: string) => text.length,
  'String:substring': substring,
  'String:lower': (_: unknown, text: string) => text.toLowerCase(),
  'String:upper': (_: unknown, text: string) => text.toUpperCase(),
  'String:startsWith': (_: unknown, text: string, prefix: string) => text.startsWith(prefix),
  'String:endsWith': (_: unknown, text: string, suffix: string) => text.endsWith(suffix),
  'String:indexOf': indexOf,
  'String:join': (_: unknown, parts: Parts, separator: string) => parts.join(separator),
  'String:regexMatch': (_: unknown, text: string, pattern: string) =>
    withPattern(pattern, (matcher) => matcher.matches(text)),
  'String:regexFind': (_: unknown, text: string, pattern: string) =>
    withPattern(pattern, (matcher) => matcher.find(text)),
  'String:regexFind#group': (_: unknown, text: string, pattern: string, group: number) =>
    withPattern(pattern, (matcher) => matcher.findGroup(text, group)),
  'String:regexReplaceFirst': (_: unknown, text: string, pattern: string, replacement: string) =>
    withPattern(pattern, (matcher) => matcher.replaceFirst(text, replacement)),
  'String:regexReplaceAll': (_: unknown, text: string, pattern: string, replacement: string) =>
    withPattern(pattern, (matcher) => matcher.replaceAll(text, replacement)),
  'String:replaceAll': (_: unknown, text: string, part: string, replacement: string) =>
    text.replaceAll(part, () => replacement),
  'String:urlEncode': (_: unknown, text: string) =>
    new URLSearchParams([['', text]]).toString().slice('='.length),
  'String:urlDecode': urlDecode,
};
