/** Reads the tags of `markup="styled"` and `markup="html"`. One that is not known is left out. */
import MarkdownIt from 'markdown-it';
import { parseColor } from '../../design/colors.ts';
import type { Color } from '../page.ts';

export interface Format {
  readonly bold?: boolean;
  readonly italic?: boolean;
  readonly underline?: boolean;
  readonly strikeThrough?: boolean;
  readonly family?: string;
  readonly size?: number;
  readonly color?: Color;
  readonly background?: Color;
  readonly script?: 'super' | 'sub';
}

export interface RichText {
  readonly text: string;
  /** Each lasts until `end`, from the end of the one before. Plain text has none. */
  readonly spans: readonly { readonly end: number; readonly format: Format }[] | undefined;
}

const simpleTags: readonly [RegExp, Format][] = [
  [/^(b|strong|h[1-6]|th)$/, { bold: true }],
  [/^(i|em|cite)$/, { italic: true }],
  [/^(u|ins)$/, { underline: true }],
  [/^(s|strike|del)$/, { strikeThrough: true }],
  [/^sup$/, { script: 'super' }],
  [/^sub$/, { script: 'sub' }],
];
const blockTags = /^(p|div|h[1-6]|ul|ol|li|tr|table|blockquote|hr)$/;
const emptyTags = /^(br|hr|img|meta|link|input)$/;
const htmlFontSizes = [8, 10, 12, 14, 18, 24, 36];
const depthLimit = 100;
const tags =
  /<!--[^]*?(?:-->|$)|<(script|style|head)\s*>[^]*?(?:<\/\1\s*>|$)|<(\/?)([a-z][\w:-]*)((?:\s[^<>]*)?\/?)>|<[!?][^<>]*>/gi;

const { unescapeAll } = new MarkdownIt().utils;
const decodeEntities = (text: string) => text.replace(/&#?\w+;/g, (entity) => unescapeAll(entity));

export function parseMarkup(source: string, markup: 'styled' | 'html'): RichText {
  const spans: { end: number; format: Format }[] = [];
  const open: { name: string; format: Format; items: number }[] = [];
  let [text, last, position] = ['', '\n', 0];
  const write = (piece: string) => {
    if (!piece) return;
    [text, last] = [text + piece, piece.slice(-1)];
    spans.push({ end: text.length, format: open.at(-1)?.format ?? {} });
  };
  const writeUpTo = (end: number) => {
    const raw = source.slice(position, end);
    const spaced = markup === 'html' ? raw.replace(/[ \t\n]+/g, ' ') : raw;
    write(
      decodeEntities(markup === 'html' && /[ \n]/.test(last) ? spaced.replace(/^ /, '') : spaced),
    );
  };

  for (const match of source.matchAll(tags)) {
    writeUpTo(match.index);
    position = match.index + match[0].length;
    const [, , closing, written = '', attributes = ''] = match;
    const name = written.toLowerCase();
    if (name === 'br' || (blockTags.test(name) && last !== '\n')) write('\n');
    if (closing) {
      const depth = open.findLastIndex((tag) => tag.name === name);
      if (depth >= 0) open.length = depth;
      if (/^t[dh]$/.test(name)) write(' ');
    } else if (name && !emptyTags.test(name) && !attributes.endsWith('/')) {
      const list = open.findLast((tag) => /^[ou]l$/.test(tag.name));
      if (name === 'li') write(list?.name === 'ol' ? `${++list.items}. ` : '• ');
      const format = { ...open.at(-1)?.format, ...formatOf(name, attributes, markup === 'html') };
      if (open.length < depthLimit) open.push({ name, format, items: 0 });
    }
  }
  writeUpTo(source.length);
  return sliceText({ text, spans }, 0, markup === 'html' ? text.trimEnd().length : text.length);
}

function formatOf(name: string, written: string, isHtml: boolean): Format {
  const values = new Map<string, string>();
  for (const [, key = '', ...value] of written.matchAll(
    /\s(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))/g,
  ))
    values.set(key.toLowerCase(), value.join(''));
  for (const rule of values.get('style')?.split(';') ?? []) {
    const [key = '', value = ''] = rule.split(':');
    values.set(key.trim().toLowerCase(), value.trim());
  }
  const first = (...keys: string[]) => keys.map((key) => values.get(key)).find(Boolean);
  const flag = (pattern: RegExp, ...keys: string[]) => {
    const value = first(...keys);
    return value === undefined ? undefined : value === 'true' || pattern.test(value);
  };
  const step = Number(values.get('size'));
  const size = isHtml ? (htmlFontSizes[step - 1] ?? parseFloat(first('font-size') ?? '')) : step;
  const format = {
    bold: flag(/bold|[6-9]00/, 'isbold', 'font-weight'),
    italic: flag(/italic/, 'isitalic', 'font-style'),
    underline: flag(/underline/, 'isunderline', 'text-decoration'),
    strikeThrough: flag(/line-through/, 'isstrikethrough', 'text-decoration'),
    family: first('fontname', 'face', 'font-family'),
    size: size >= 4 && size <= 200 && !first('font-size')?.endsWith('%') ? size : undefined,
    color: parseColor(first('forecolor', 'color') ?? ''),
    background: parseColor(first('backcolor', 'background-color') ?? ''),
  };
  return {
    ...simpleTags.find(([pattern]) => pattern.test(name))?.[1],
    ...Object.fromEntries(Object.entries(format).filter(([, value]) => value !== undefined)),
  };
}

export function sliceText({ text, spans }: RichText, start: number, end: number): RichText {
  return {
    text: text.slice(start, end),
    spans: spans
      ?.filter((span, index) => span.end > start && (spans[index - 1]?.end ?? 0) < end)
      .map(({ format, end: own }) => ({ format, end: Math.min(own, end) - start })),
  };
}
