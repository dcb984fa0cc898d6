import { SaxesParser } from 'saxes';
import type { SourceFile } from '../../source.ts';
import { isSpace } from './nodes.ts';

/**
 * All that formatting must keep of a view, as a parser reports it: everything but the white space
 * in elements without text, and that around the lines of a comment.
 */
export function meaningOfMarkup({ text }: SourceFile): string {
  const parser = new SaxesParser({ position: false });
  const events: unknown[] = [];
  /** The pieces of text of each open element, with the number of events before each. */
  const texts: [number, string][][] = [];

  parser.on('opentag', ({ name, attributes }) => {
    events.push([name, attributes]);
    texts.push([]);
  });
  parser.on('text', (piece) => texts.at(-1)?.push([events.length, piece]));
  parser.on('closetag', () => {
    const pieces = texts.pop() ?? [];
    events.push(pieces.every(([, piece]) => isSpace(piece)) ? [] : pieces);
  });
  parser.on('comment', (comment) => events.push(comment.split('\n').map((each) => each.trim())));
  for (const event of ['cdata', 'doctype', 'xmldecl', 'processinginstruction'] as const) {
    parser.on(event, (value: unknown) => events.push({ [event]: value }));
  }
  parser.write(text).close();
  return JSON.stringify(events);
}
