import { utf16Order } from './decode.ts';

const beyondAscii = /[^\0-\x7f]+/g;

/**
 * The bytes of a file whose text has changed only in its white space, with the encoding, the
 * byte-order mark and the line ends that it had. Whatever is not ASCII is copied from the old
 * bytes, so it does not matter whether their encoding was guessed right, or is a mixture.
 */
export function encodeLike(old: { bytes: Buffer; text: string }, text: string): Buffer {
  const order = utf16Order(old.bytes);
  const unitSize = order ? 'utf16le' : 'latin1';
  const inOrder = (bytes: Buffer) => (order === 'utf-16be' ? Buffer.from(bytes).swap16() : bytes);

  const units = inOrder(old.bytes).toString(unitSize);
  const [mark = ''] = (order ? /^\ufeff*/ : /^(?:\xef\xbb\xbf)*/).exec(units) ?? [];
  const stored = units.slice(mark.length).match(beyondAscii) ?? [];
  const decoded: readonly string[] = old.text.match(beyondAscii) ?? [];
  let next = 0;
  const body = text.replace(beyondAscii, (run) => {
    // A no-break space between two tokens has no counterpart in the new text, and is passed over.
    next = decoded.indexOf(run, next) + 1;
    return stored[next - 1] ?? '';
  });
  return inOrder(Buffer.from(mark + body.replaceAll('\n', lineEndOf(units)), unitSize));
}

/** The line end that a text has most of. */
export function lineEndOf(text: string): string {
  const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
  const [unix, windows, oldMac] = [count(/(?<!\r)\n/g), count(/\r\n/g), count(/\r(?!\n)/g)];
  if (unix >= windows && unix >= oldMac) return '\n';
  return windows >= oldMac ? '\r\n' : '\r';
}
