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
  return isUtf8(bytes) ? bytes.toString('utf8') : decodeLegacy(bytes.toString('latin1'));
}

/**
 * Bytes that are a byte-order mark, an accent, a curly quote or a foreign word in UTF-8, and would
 * be nonsense in Windows-1252.
 */
const signOfUtf8 =
  /^\xef\xbb\xbf|[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}|([\xc4-\xef][\x80-\xbf]{1,2}){2}/;
const utf8OrOneByte =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\x9f]/g;

/**
 * Decodes Windows-1252, given one byte per character. A file that two editors have saved may also
 * hold UTF-8.
 */
function decodeLegacy(bytes: string): string {
  return bytes.replace(signOfUtf8.test(bytes) ? utf8OrOneByte : /[\x80-\x9f]/g, (found) =>
    found.length > 1
      ? Buffer.from(found, 'latin1').toString('utf8')
      : windows1252.charAt(found.charCodeAt(0) - 0x80),
  );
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
