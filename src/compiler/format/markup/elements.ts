import { blockComment, lineEndsIn, marginOf } from '../comments.ts';
import { blankLine, group, hardLine, indent, type Layout, line } from '../layout.ts';
import { type Element, isSpace, nodesOf, type XmlNode } from './nodes.ts';

export function layoutOfMarkup(text: string): Layout {
  const [first, ...rest] = nodesOf(text).nodes;
  if (!first) return '';
  return [node({ ...first, before: `\n${first.before}` }), rest.map(onItsLine), hardLine];
}

/** A comment that follows something on a line stays there. Blank lines between nodes are kept. */
function onItsLine(each: XmlNode): Layout {
  const lineEnds = lineEndsIn(each.before);
  if (each.kind === 'comment' && lineEnds === 0) {
    return each.text.includes('\n')
      ? [' ', node(each)]
      : { kind: 'line-comment', lines: [each.text] };
  }
  return [lineEnds > 1 ? blankLine : hardLine, node(each)];
}

function node(each: XmlNode): Layout {
  if (each.kind === 'comment') return blockComment(each.text, marginOf(each.before));
  if (each.kind !== 'element') return each.text;
  return [startTag(each.text), content(each), each.endTag.replace(/[ \t\n]/g, '')];
}

/** Attributes that do not fit on the line stand one under another. */
function startTag(tag: string): Layout {
  const [opening = ''] = /^<[^ \t\n/>]+/.exec(tag) ?? [];
  const pairs = tag
    .slice(opening.length)
    .matchAll(/[ \t\n]+([^ \t\n=]+)[ \t\n]*=[ \t\n]*("[^"]*"|'[^']*')/gy);
  const attributes = [...pairs].map(([, name = '', value = ''], index) => [
    index === 0 ? ' ' : line,
    `${name}=${value}`,
  ]);
  return group(opening, indent(attributes, opening.length + 1), tag.endsWith('/>') ? '/>' : '>');
}

function content(element: Element): Layout {
  const [first, ...rest] = element.nodes;
  if (holdsText(element)) return element.inner;
  if (!first) return '';
  const lines = [{ ...first, before: withoutBlankLine(first.before) }, ...rest].map(onItsLine);
  return [indent(lines), hardLine];
}

function withoutBlankLine(space: string): string {
  return space.slice(Math.max(space.lastIndexOf('\n'), 0));
}

/** White space beside text is a part of it, and so is white space that is all of a line's content. */
function holdsText({ nodes, rest, preservesSpace }: Element): boolean {
  if (preservesSpace || !isSpace(rest)) return true;
  if (nodes.length === 0) return !rest.includes('\n');
  return nodes.some(({ kind, before }) => kind === 'cdata' || !isSpace(before));
}
