import { isUtf8 } from 'node:buffer';
import { Failure } from '../model/index.ts';

/**
 * What Windows-1252 keeps at 0x80 to 0x9f; elsewhere it is Latin-1. Node 20's TextDecoder gets this
 * range wrong, and loading a library for it would slow every command.
 */
const windows1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** The text of a source file, whichever editor saved it: no byte-order mark, and `\n` line ends. */
export function decodeText(bytes: Buffer, file: string): string {
  const text = decodeCharacters(bytes, file);
  if (text.includes('\0')) throw notText(file);
  return text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n');
}

function decodeCharacters(bytes: Buffer, file: string): string {
  const wide = utf16Order(bytes);
  if (wide) {
    try {
      return new TextDecoder(wide, { fatal: true }).decode(bytes);
    } catch {
      throw notText(file);
    }
  }
  if (isUtf8(bytes)) return bytes.toString('utf8');

  // Line by line, because a file that has been through two editors holds both encodings.
  return bytes
    .toString('latin1')
    .replace(/^\xef\xbb\xbf/, '')
    .replace(/[^\r\n]+/g, (line) => {
      const raw = Buffer.from(line, 'latin1');
      return isUtf8(raw)
        ? raw.toString('utf8')
        : line.replace(/[\x80-\x9f]/g, (byte) => windows1252.charAt(byte.charCodeAt(0) - 0x80));
    });
}

/** Without a byte-order mark, UTF-16 shows as a zero beside most characters: source is mostly ASCII. */
function utf16Order(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (!bytes.includes(0)) return undefined;
  const zeros = (parity: number) =>
    bytes.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zeros(1) > bytes.length / 4) return 'utf-16le';
  if (zeros(0) > bytes.length / 4) return 'utf-16be';
  return undefined;
}

function notText(file: string): Failure {
  return new Failure('This file holds binary data, not text.', {
    place: { file },
    remedy: 'Save it as UTF-8 text, or move it out of the project.',
  });
}
