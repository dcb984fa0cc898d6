/** Bytes to text. The encoding is chosen from the whole file, before its first row is read. */
import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import { StringDecoder } from 'node:string_decoder';
import type Iconv from 'iconv-lite';
import { quoted } from '../quoted.ts';
import { CsvError, type Problem } from '../csv-error.ts';
import { lineBreaksIn } from './row.ts';
import { chunksOf, type Source } from './source.ts';

export interface Text {
  readonly encoding: string;
  readonly hasByteOrderMark: boolean;
  /** From the start, each time it is called. `onRead` hears how many bytes have been read. */
  pieces(onRead?: (bytes: number) => void): Iterable<string>;
  /** Tells quickly when the text lacks an ASCII character. */
  mayInclude(character: string): boolean;
}

/** Few files need it, and its tables take a while to load. */
function iconv(): typeof Iconv {
  return createRequire(import.meta.url)('iconv-lite') as typeof Iconv;
}

export function isEncoding(name: string): boolean {
  return !/^(?:base64|hex)$/i.test(name) && iconv().encodingExists(name);
}

const utf8 = 'UTF-8';
const windows1252 = 'Windows-1252';

const saveAsUtf8 = {
  remedy: 'Save the file as "CSV UTF-8".',
  withFlag: 'Save the file as "CSV UTF-8", or name its encoding with --encoding.',
};

/** A byte-order mark outranks the `given` encoding, which is someone's belief about the file. */
export function decodeText(source: Source, given?: string): Text {
  const start = source.read(0, 1024).toString('latin1');
  const named = markedEncoding(start) ?? given ?? wideEncoding(start);
  if ((named === undefined || /^utf-?8$/i.test(named)) && isAllUtf8(source)) {
    return decoded(source, utf8);
  }
  const text = decoded(source, named ?? windows1252);
  if (named !== undefined) {
    failAtMatch(text, /\ufffd/, (near) => `${near} is not ${named} text.`);
  } else {
    failAtMatch(text, /\0/, () => 'The file holds binary data, not CSV text.');
    failAtMatch(
      text,
      signOfUtf8,
      (near) => `${near} is UTF-8, but other parts of the file are not.`,
    );
    failAtMatch(
      text,
      unlikeWestern,
      (near) => `${near} seems to be neither UTF-8 nor ${windows1252}.`,
    );
  }
  return text;
}

const byteOrderMarks = [
  ['\xef\xbb\xbf', utf8],
  ['\xff\xfe\0\0', 'UTF-32LE'],
  ['\0\0\xfe\xff', 'UTF-32BE'],
  ['\xff\xfe', 'UTF-16LE'],
  ['\xfe\xff', 'UTF-16BE'],
] as const;

function markedEncoding(start: string): string | undefined {
  return byteOrderMarks.find(([mark]) => start.startsWith(mark))?.[1];
}

/** Without a mark, UTF-16 shows as a zero beside most characters: a header is mostly ASCII. */
function wideEncoding(start: string): string | undefined {
  if (/^(?:[^\0]\0){3}/.test(start)) return 'UTF-16LE';
  return /^(?:\0[^\0]){3}/.test(start) ? 'UTF-16BE' : undefined;
}

function isAllUtf8(source: Source): boolean {
  const step = 1 << 18;
  for (let position = 0; position < source.size;) {
    const bytes = source.read(position, step + 4);
    let end = Math.min(step, bytes.length);
    // A character must not be cut in two.
    while (end < bytes.length && ((bytes[end] ?? 0) & 0xc0) === 0x80) end++;
    if (!isUtf8(bytes.subarray(0, end))) return false;
    position += Math.max(end, 1);
  }
  return true;
}

function decoded(source: Source, encoding: string): Text {
  return {
    encoding,
    hasByteOrderMark: markedEncoding(source.read(0, 4).toString('latin1')) !== undefined,
    mayInclude(character) {
      for (const chunk of chunksOf(source)) if (chunk.includes(character)) return true;
      return false;
    },
    *pieces(onRead) {
      const decoder = encoding === utf8 ? new StringDecoder('utf8') : iconv().getDecoder(encoding);
      let read = 0;
      for (const chunk of chunksOf(source)) {
        const piece = decoder.write(chunk);
        const isFirst = read === 0;
        onRead?.(read + chunk.length);
        read += chunk.length;
        yield isFirst ? piece.replace(/^\ufeff+/, '') : piece;
      }
      yield decoder.end() ?? '';
    },
  };
}

/** How accents and curly quotes in UTF-8 look when they are taken for Windows-1252. */
export const signOfUtf8 = /[ÂÃ][\xa0-\xbf€‚ƒ„†‡ˆ‰Š‹Œ˜™š›œžŸ]|â€/;

/** What other code pages look like when they are taken for Windows-1252. */
const unlikeWestern = new RegExp(
  [
    // A byte that stands for nothing, and the one that starts most katakana in Shift JIS.
    '[\ufffdƒ]',
    // A word of nothing but accented letters and signs: Cyrillic, Greek, Arabic, Chinese.
    '[À-ÿ]{4}|[^\\0-\\x7f\\xa0•–—…]{5}',
    // A sign inside a word: the code pages of the Mac, of DOS and of Central Europe.
    '[a-z][‚„†‰‹›˜¡¢£¤¥¦§¨¬¯±³¶¸¹¼¾¿][a-z]|[a-z][ŽŠŒŸ‡ˆ]',
  ].join('|'),
);

/** Fails at the first place where the text shows the sign. */
function failAtMatch(
  text: Text,
  sign: RegExp,
  describe: (near: string) => Problem['message'],
): void {
  let line = 1;
  let carried = '';
  for (const piece of text.pieces()) {
    const window = carried + piece;
    const at = window.search(sign);
    if (at >= 0) {
      const before = /[^\r\n,;\t]*$/.exec(window.slice(Math.max(0, at - 20), at))?.[0] ?? '';
      const after = /^[^\r\n,;\t]*/.exec(window.slice(at, at + 20))?.[0] ?? '';
      line += lineBreaksIn(window.slice(0, at));
      throw new CsvError({ line, message: describe(quoted(before + after)), ...saveAsUtf8 });
    }
    // The end is looked at again with the next piece, in case a sign or a CRLF lies across both.
    carried = window.slice(-20);
    line += lineBreaksIn(window) - lineBreaksIn(carried);
  }
}
