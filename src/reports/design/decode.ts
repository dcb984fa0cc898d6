/** The text of an XML file, by its byte-order mark or declared encoding, with `\n` line ends. */
export function decodeReport(bytes: Uint8Array): string {
  const text =
    decodeAs(markedEncoding(bytes) ?? declaredEncoding(bytes) ?? 'utf-8', bytes) ??
    decodeAs('utf-8', bytes) ??
    decodeAs('windows-1252', bytes);
  return (text ?? '').replace(/\r\n?/g, '\n');
}

function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return undefined;
}

function declaredEncoding(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 200));
  const name = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/.exec(start)?.[1];
  // A declaration that can be read one byte at a time is not in UTF-16, whatever it says.
  return name && !/^utf-?16/i.test(name) ? name : undefined;
}

/** Gives nothing if the encoding is unknown, or the bytes are not in it. */
function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1, which has no euro sign.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}
