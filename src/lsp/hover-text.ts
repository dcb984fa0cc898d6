import type { Span } from '../compiler/index.ts';

/** What a hover says of a span, in Markdown. Empty paragraphs are left out. */
export interface HoverText {
  readonly span: Span;
  readonly paragraphs: readonly (string | undefined)[];
}

export const asCode = (text: string) => `\`\`\`mez\n${text}\n\`\`\``;

export const asList = (names: readonly string[]) => names.map((name) => `\`${name}\``).join(', ');

/** Escapes text from the user's files, so that it is not read as Markdown. */
export const escapeMarkdown = (text: string) => text.replace(/[\\`*_[\]<>&#|~]/g, '\\$&');

/** Every object has an `_id`, and none declares it, so it has no symbol. */
export const id = {
  name: '_id',
  declaration: 'uuid _id',
  doc: "The object's id, which it has from the moment that it is made. It cannot be assigned.",
};

export function hoverForId(span: Span): HoverText {
  return { span, paragraphs: [asCode(id.declaration), id.doc] };
}
