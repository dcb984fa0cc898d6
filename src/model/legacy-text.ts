/** Reads the text of a file that is not valid UTF-8. */

/**
 * What Windows-1252 keeps at 0x80 to 0x9f; elsewhere it is Latin-1. Node 20's TextDecoder gets this
 * range wrong, and loading a library for it would slow every command.
 */
const windows1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/**
 * Bytes that are a byte-order mark, an accent, a curly quote or a foreign word in UTF-8, and would
 * be nonsense in Windows-1252.
 */
const signOfUtf8 =
  /^\xef\xbb\xbf|[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}|([\xc4-\xef][\x80-\xbf]{1,2}){2}/;
const utf8OrOneByte =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\x9f]/g;

/**
 * Decodes Windows-1252. A file that two editors have saved may also
 * hold UTF-8.
 */
export function decodeLegacy(bytes: Uint8Array): string {
  const text = Buffer.from(bytes).toString('latin1');
  return text.replace(signOfUtf8.test(text) ? utf8OrOneByte : /[\x80-\x9f]/g, (found) =>
    found.length > 1
      ? Buffer.from(found, 'latin1').toString('utf8')
      : windows1252.charAt(found.charCodeAt(0) - 0x80),
  );
}
