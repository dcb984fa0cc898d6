import { setImmediate as nextTurn } from 'node:timers/promises';
import { SaxesParser } from 'saxes';
import { type Archive, damaged } from './archive.ts';

export type Attributes = Partial<Record<string, string>>;

/** Elements are named without their prefixes, which differ from one writer to the next. */
export interface XmlHandler {
  open(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
  /** Asked after each chunk. If it is true, the rest of the part is not read. */
  isDone?(): boolean;
}

const maxDepth = 64;
const maxBytesBetweenTags = 10_000_000;

/** Streams a part through a handler, and gives way to other work after each chunk. */
export async function parsePart(
  archive: Archive,
  path: string,
  handler: XmlHandler,
): Promise<void> {
  const parser = new SaxesParser({ position: false, xmlns: false } as const);
  let [depth, sinceTag] = [0, 0];
  const onText = (text: string) => handler.text?.(text);
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > maxDepth) throw damaged(`${path} is nested more than ${maxDepth} deep`);
    sinceTag = 0;
    handler.open(localName(name), attributes);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    handler.close?.(localName(name));
  });
  parser.on('text', onText);
  parser.on('cdata', onText);
  parser.on('error', ({ message }) => {
    throw damaged(`${path} is not XML (${message.replace(/\.$/, '')})`);
  });

  let decode: ((chunk: Buffer) => string) | undefined;
  for await (const chunk of archive.read(path)) {
    sinceTag += chunk.length;
    if (sinceTag > maxBytesBetweenTags) throw damaged(`${path} has a text of more than 10 MB`);
    parser.write((decode ??= decoderFor(chunk, path))(chunk));
    if (handler.isDone?.()) return;
    await nextTurn();
  }
  parser.close();
}

function decoderFor([first]: Buffer, path: string): (chunk: Buffer) => string {
  const encoding = first === 0xff ? 'UTF-16LE' : first === 0xfe ? 'UTF-16BE' : 'UTF-8';
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (chunk) => {
    try {
      return decoder.decode(chunk, { stream: true });
    } catch {
      throw damaged(`${path} is not ${encoding} text`);
    }
  };
}

export function localName(name: string): string {
  const colon = name.indexOf(':');
  return colon < 0 ? name : name.slice(colon + 1);
}

export function isTrue(attribute: string | undefined): boolean {
  return attribute === '1' || attribute === 'true';
}
