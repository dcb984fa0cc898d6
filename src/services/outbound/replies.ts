/** Reads a reply's body. */
import { type JsonValue, parseJson, ProgramError } from '../../runtime/index.ts';
import type { OutboundReply } from './http-client.ts';

/** One that is not JSON, such as a proxy's error page, is null: the app must still see the status. */
export function bodyOf(reply: OutboundReply, onUnreadable: (reason: string) => void): JsonValue {
  const text = textOf(reply);
  if (text.trim() === '') return null;
  try {
    return parseJson(text);
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    onUnreadable(error.message);
    return null;
  }
}

function textOf({ bytes, contentType }: OutboundReply): string {
  const marked = { fffe: 'utf-16le', feff: 'utf-16be', efbb: 'utf-8' }[bytes.toString('hex', 0, 2)];
  const declared = /charset="?([\w-]+)/i.exec(contentType)?.[1];
  for (const encoding of [marked ?? declared, 'utf-8']) {
    try {
      return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    } catch {
      continue;
    }
  }
  return bytes.toString('latin1');
}
