import type { Picture } from './page.ts';

/** Reads the size of a PNG or a JPEG from its header. Anything else gives nothing. */
export function readPicture(bytes: Uint8Array): Picture | undefined {
  const data = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const sized = (format: Picture['format'], width: number, height: number) =>
    width > 0 && height > 0 ? { format, bytes, width, height } : undefined;
  if (data.length > 24 && data.toString('latin1', 0, 8) === '\x89PNG\r\n\x1a\n')
    return sized('png', data.readUInt32BE(16), data.readUInt32BE(20));
  if (data[0] !== 0xff || data[1] !== 0xd8) return undefined;
  for (let at = 2; at + 9 < data.length && data[at] === 0xff;) {
    const marker = data.readUInt8(at + 1);
    const startsFrame = marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);
    if (startsFrame) return sized('jpeg', data.readUInt16BE(at + 7), data.readUInt16BE(at + 5));
    at += marker === 0xff ? 1 : 2 + data.readUInt16BE(at + 2);
  }
  return undefined;
}
