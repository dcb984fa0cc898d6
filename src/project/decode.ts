import { isUtf8 } from 'node:buffer';
import { decodeLegacy, Failure, isReportDesign } from '../model/index.ts';
import { decodeReport } from '../reports/design/decode.ts';

/** The text of a source file, whichever editor saved it: no byte-order mark, and `\n` line ends. */
export function decodeText(bytes: Buffer, file: string): string {
  const text = isReportDesign(file) ? decodeReport(bytes) : decodeCharacters(bytes, file);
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
  const codePage = codePageOf(file, bytes);
  return codePage ? new TextDecoder(codePage).decode(bytes) : decodeLegacy(bytes);
}

/** The languages that Windows saves in another code page than Windows-1252. */
const codePages = Object.entries({
  'windows-874': 'th',
  'windows-1250': 'cs hr hu pl ro sk sl',
  'windows-1251': 'be bg mk ru uk',
  'windows-1253': 'el',
  'windows-1254': 'tr',
  'windows-1255': 'he iw',
  'windows-1256': 'ar fa ur',
  'windows-1257': 'lt lv',
});

/** A `.lang` file is named for its language. One that is mostly UTF-8 is in no code page. */
function codePageOf(file: string, bytes: Buffer): string | undefined {
  const language = /(?:^|\/)([a-z]{2})(?:[-_]\w+)*\.lang$/i.exec(file)?.[1]?.toLowerCase();
  const [codePage] = codePages.find(([, all]) => all.split(' ').includes(language ?? '')) ?? [];
  if (codePage === undefined) return undefined;
  const count = (pattern: RegExp) => bytes.toString('utf8').match(pattern)?.length ?? 0;
  return count(/\ufffd/g) > count(/[\x80-\ufffc]/g) ? codePage : undefined;
}

/** Without a byte-order mark, UTF-16 shows as a zero beside most characters: source is mostly ASCII. */
export function utf16Order(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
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
