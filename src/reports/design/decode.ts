import { decodeLegacy } from '../../model/index.ts';

/**
 * The text of an XML file, with `\n` line ends. Valid UTF-8 is read as such whatever the file declares,
 * since an editor that saves it in UTF-8 leaves the declaration as it was.
 */
export function decodeReport(bytes: Uint8Array): string {
  const declared = declaredEncoding(bytes);
  const text =
    decodeAs(markedEncoding(bytes) ?? 'utf-8', bytes) ??
    (declared && decodeAs(declared, bytes)) ??
    decodeLegacy(bytes);
  return text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n');
}

function markedEncoding([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return undefined;
}

function declaredEncoding(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 200));
  const name = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/.exec(start)?.[1];
  // A declaration that can be read one byte at a time is not in UTF-16, whatever it says.
  // Windows-1252 is the last resort anyway, which also takes a file that is partly in UTF-8.
  return name &&
    !/^(?:utf-?16.*|(?:windows-|cp)1252|iso.?8859.?1|latin1|(?:us-)?ascii)$/i.test(name)
    ? name
    : undefined;
}

/** Gives nothing if the encoding is unknown, or the bytes are not in it. */
function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
