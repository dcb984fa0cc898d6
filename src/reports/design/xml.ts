import { SaxesParser } from 'saxes';

/** A stretch of the file's text. */
export interface Span {
  readonly offset: number;
  readonly length: number;
}

/** Its span is that of its name. */
export interface XmlNode extends Span {
  /** Without a namespace prefix. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: XmlNode[];
  text: string;
  /** Where `text` starts, inside its CDATA section if it has one. */
  textOffset: number;
}

export class XmlError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

const depthLimit = 100;
const cdataOpening = '<![CDATA[';

/** saxes knows only XML's five entities, so nothing that a DOCTYPE declares is expanded or read. */
export function parseXml(text: string): XmlNode {
  const parser = new SaxesParser({ position: false, xmlns: false });
  const skipped = text.length - text.trimStart().length;
  const position = () => parser.position + skipped;
  const open: XmlNode[] = [];
  let root: XmlNode | undefined;

  parser.on('error', ({ message }) => {
    throw new XmlError(`This is not well-formed XML: ${message}`, Math.max(0, position() - 1));
  });
  parser.on('opentag', ({ name, attributes }) => {
    const offset = text.lastIndexOf('<', position() - 1) + 1;
    if (open.length >= depthLimit)
      throw new XmlError(`Elements are nested more than ${depthLimit} deep.`, offset);
    const node: XmlNode = {
      name: name.slice(name.indexOf(':') + 1),
      offset,
      length: name.length,
      attributes,
      children: [],
      text: '',
      textOffset: position(),
    };
    open.at(-1)?.children.push(node);
    root ??= node;
    open.push(node);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', (piece) => {
    const node = open.at(-1);
    if (node && piece.trim()) node.text += piece;
  });
  parser.on('cdata', (piece) => {
    const node = open.at(-1);
    if (!node) return;
    if (!node.text)
      node.textOffset = text.indexOf(cdataOpening, node.textOffset) + cdataOpening.length;
    node.text += piece;
  });
  parser.write(text.slice(skipped)).close();
  if (!root) throw new XmlError('This file holds no XML.', 0);
  return root;
}
