import type { Name, SourceFile, Span } from '../../compiler/index.ts';

export interface Tag extends Span {
  /** Without its prefix, and empty straight after a `<`. */
  readonly name: Name;
  readonly attributes: readonly { readonly name: Name; readonly value?: Name }[];
  /** Where its opening tag ends, before the `>` if it has one. */
  readonly headEnd: number;
  readonly parent: Tag | undefined;
  readonly children: Tag[];
  end: number;
}

export interface Markup {
  /** In the order in which they open. */
  readonly tags: readonly Tag[];
  readonly comments: readonly Span[];
}

const piece =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<[?!][^<>]*|<(\/?)(?:[\w.-]+:)?([\w.-]*)((?:[^<>"']+|"[^"<]*"?|'[^'<]*'?)*)(>?)/dg;
const attribute = /([\w:.-]+)(?:\s*=\s*(?:"([^"]*)"?|'([^']*)'?))?/dg;

/** Tags nested deeper than this are taken as siblings. */
const maxDepth = 100;

/**
 * Finds the tags of a view that is being typed. An XML parser takes an unfinished tag to run on into
 * the next ones; here it ends at the next `<`, and holds nothing.
 */
export function scanTags({ text }: SourceFile): Markup {
  const tags: Tag[] = [];
  const comments: Span[] = [];
  const open: Tag[] = [];
  for (const match of text.matchAll(piece)) {
    const [whole, slash, , head = '', bracket] = match;
    const [start, end] = [match.index, match.index + whole.length];
    const name = group(match, 2, 0);
    if (!name) {
      comments.push({ start, end });
    } else if (slash) {
      const position = open.findLastIndex((tag) => tag.name.text === name.text);
      for (const tag of position < 0 ? [] : open.splice(position)) tag.end = end;
    } else {
      const attributes = [...head.matchAll(attribute)].map((found) => ({
        name: group(found, 1, name.end) ?? name,
        value: group(found, 2, name.end) ?? group(found, 3, name.end),
      }));
      const holds = bracket && name.text && !head.endsWith('/') && open.length < maxDepth;
      const tag: Tag = {
        name,
        attributes,
        start,
        end: holds ? text.length : end,
        headEnd: name.end + head.length,
        parent: open.at(-1),
        children: [],
      };
      tag.parent?.children.push(tag);
      tags.push(tag);
      if (holds) open.push(tag);
    }
  }
  return { tags, comments };
}

function group(match: RegExpExecArray, number: number, base: number): Name | undefined {
  const [text, span] = [match[number], match.indices?.[number]];
  return text === undefined || !span
    ? undefined
    : { text, start: base + span[0], end: base + span[1] };
}

export function valueOf(tag: Tag | undefined, name: string): string | undefined {
  return tag?.attributes.find((each) => each.name.text === name)?.value?.text.trim();
}

export function childOf(tag: Tag | undefined, name: string): Tag | undefined {
  return tag?.children.find((child) => child.name.text === name);
}

/** The tag itself, and then each that it is in. */
export function ancestry(tag: Tag | undefined): Tag[] {
  return tag ? [tag, ...ancestry(tag.parent)] : [];
}
