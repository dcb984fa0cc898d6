import { SaxesParser } from 'saxes';
import type { Report } from '../diagnostics/index.ts';
import { limits } from '../limits.ts';
import type { SourceFile, Span } from '../source.ts';
import type { Name } from '../syntax/tree.ts';
import { explainXmlError } from './xml-errors.ts';

export interface XmlAttribute {
  readonly name: Name;
  /** Decoded, and without the space around it. */
  readonly value: Name;
}

export interface XmlElement extends Span {
  /** Without its prefix. */
  readonly name: Name;
  /** Without those of other name spaces, such as `xsi:schemaLocation`. */
  readonly attributes: ReadonlyMap<string, XmlAttribute>;
  readonly children: readonly XmlElement[];
  /** Its own text, decoded and trimmed, if it has any. */
  readonly content: Name | undefined;
}

interface OpenElement extends XmlElement {
  readonly attributes: Map<string, XmlAttribute>;
  readonly children: XmlElement[];
  content: Name | undefined;
  end: number;
}

class TooDeep extends Error {}

/**
 * Reads as much as can be read, and reports only the first error, since later ones mostly follow
 * from it. saxes knows only XML's five entities, so nothing that a DOCTYPE declares is expanded or
 * fetched.
 */
export function parseXml(source: SourceFile, report: Report): XmlElement | undefined {
  const { text } = source;
  const parser = new SaxesParser({ position: false });
  const open: OpenElement[] = [];
  let root: OpenElement | undefined;
  let lastClosed: XmlElement | undefined;
  let failed = false;
  /** Where the last construct that was parsed ends. */
  let parsedTo = 0;

  const fail = (span: Span, message: string, hint?: string) => {
    if (!failed) report(span, 'invalid-xml', message, hint);
    failed = true;
  };
  const advance = () => {
    parsedTo = parser.position;
  };
  const addText = (value: string, start: number, end: number) => {
    const element = open.at(-1);
    if (!element || !/\S/.test(value)) return;
    const before = element.content;
    const span = trimmed(text, start, end);
    element.content = {
      ...span,
      start: before?.start ?? span.start,
      text: (before?.text ?? '') + value,
    };
  };

  parser.on('opentagstart', ({ name }) => {
    const start = text.lastIndexOf(`<${name}`, parser.position - name.length - 1);
    const local = name.slice(name.indexOf(':') + 1);
    parsedTo = start + 1 + name.length;
    const element: OpenElement = {
      name: { text: local, start: parsedTo - local.length, end: parsedTo },
      attributes: new Map(),
      children: [],
      content: undefined,
      start,
      end: text.length,
    };
    if (open.length === limits.viewNesting) {
      fail(element.name, `Elements are nested more than ${limits.viewNesting} deep`);
      throw new TooDeep();
    }
    open.at(-1)?.children.push(element);
    root ??= element;
    open.push(element);
  });
  parser.on('attribute', ({ name, value }) => {
    const start = text.indexOf(name, parsedTo);
    const end = parser.position - 1;
    const opening = text.lastIndexOf(text.charAt(end), end - 1);
    advance();
    if (name === 'xmlns' || name.includes(':') || start < 0 || opening < start) return;
    open.at(-1)?.attributes.set(name, {
      name: { text: name, start, end: start + name.length },
      value: { text: value.trim(), ...trimmed(text, opening + 1, end) },
    });
  });
  parser.on('closetag', () => {
    const element = open.pop();
    if (element) {
      element.end = parser.position;
      element.content &&= { ...element.content, text: element.content.text.trim() };
    }
    lastClosed = element;
    advance();
  });
  parser.on('text', (value) => {
    const end = Math.max(parsedTo, parser.position - 1);
    addText(value, parsedTo, end);
    parsedTo = end;
  });
  parser.on('cdata', (value) => {
    addText(value, parsedTo + '<![CDATA['.length, parser.position - ']]>'.length);
    advance();
  });
  // saxes emits a comment before it has read the closing bracket.
  parser.on('comment', () => (parsedTo = parser.position + 1));
  for (const event of ['opentag', 'doctype', 'xmldecl', 'processinginstruction'] as const) {
    parser.on(event, advance);
  }
  parser.on('error', ({ message }) => {
    if (failed) return;
    const at = Math.min(parser.position, text.length);
    const problem = explainXmlError(message, { source, parsedTo, at, open, lastClosed });
    fail(problem.span, problem.message, problem.hint);
  });

  try {
    parser.write(text).close();
  } catch (error) {
    if (!(error instanceof TooDeep)) throw error;
  }
  return root;
}

function trimmed(text: string, start: number, end: number): Span {
  const written = text.slice(start, end);
  const first = end - written.trimStart().length;
  return { start: first, end: first + written.trim().length };
}

export function childrenNamed(element: XmlElement, name: string): XmlElement[] {
  return element.children.filter((child) => child.name.text === name);
}

export function childNamed(element: XmlElement, name: string): XmlElement | undefined {
  return element.children.find((child) => child.name.text === name);
}

export function valueOf(element: XmlElement, name: string): Name | undefined {
  return element.attributes.get(name)?.value;
}

/** The pieces of a value. If it was written with entities, each has the span of the whole. */
export function split(value: Name, separator: string): Name[] {
  const exact = value.end - value.start === value.text.length;
  let next = value.start;
  return value.text.split(separator).map((text) => {
    const start = next;
    next += text.length + separator.length;
    return exact ? { text, start, end: start + text.length } : { ...value, text };
  });
}
