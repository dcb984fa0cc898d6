import { SaxesParser } from 'saxes';

interface Written {
  /** The text between it and the node before, as it is written. */
  readonly before: string;
  /** As it is written. Of an element, this is the start tag. */
  readonly text: string;
}

export interface Content {
  readonly nodes: XmlNode[];
  /** The text after the last node. */
  rest: string;
}

export interface Element extends Written, Content {
  readonly kind: 'element';
  readonly preservesSpace: boolean;
  /** All between its tags, as it is written. */
  inner: string;
  /** Empty if the start tag ends it. */
  endTag: string;
}

export type XmlNode = Element | (Written & { readonly kind: 'comment' | 'cdata' | 'instruction' });

export const isSpace = (text: string) => !/[^ \t\n]/.test(text);

/** A well-formed document with nothing decoded or left out, which the compiler's tree is not. */
export function nodesOf(text: string): Content {
  const parser = new SaxesParser({ position: false });
  const document: Content = { nodes: [], rest: '' };
  const open: { element: Element; innerStart: number }[] = [];
  let position = 0;

  const readTo = (end: number): Written => {
    const start = text.indexOf('<', position);
    const written = { before: text.slice(position, start), text: text.slice(start, end) };
    position = end;
    return written;
  };
  const add = (node: XmlNode) => (open.at(-1)?.element ?? document).nodes.push(node);

  parser.on('opentag', ({ attributes }) => {
    const element: Element = {
      kind: 'element',
      preservesSpace: attributes['xml:space'] === 'preserve',
      nodes: [],
      rest: '',
      inner: '',
      endTag: '',
      ...readTo(parser.position),
    };
    add(element);
    open.push({ element, innerStart: position });
  });
  parser.on('closetag', ({ isSelfClosing }) => {
    const { element, innerStart } = open.pop() ?? {};
    if (!element || isSelfClosing) return;
    ({ before: element.rest, text: element.endTag } = readTo(parser.position));
    element.inner = text.slice(innerStart, position - element.endTag.length);
  });
  // saxes emits a comment before it has read the closing bracket.
  parser.on('comment', () => add({ kind: 'comment', ...readTo(parser.position + 1) }));
  parser.on('cdata', () => add({ kind: 'cdata', ...readTo(parser.position) }));
  for (const event of ['doctype', 'xmldecl', 'processinginstruction'] as const) {
    parser.on(event, () => add({ kind: 'instruction', ...readTo(parser.position) }));
  }
  parser.write(text).close();
  return document;
}
