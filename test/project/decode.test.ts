import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { decodeText } from '../../src/project/index.ts';

const text = 'unit Café;\n// “Zoë” paid €5 – in full\n';
const decode = (...parts: (Buffer | number[])[]) =>
  decodeText(Buffer.concat(parts.map((part) => Buffer.from(part))), 'A.mez');

describe('decodeText', () => {
  it.each([
    ['utf8', false],
    ['utf8', true],
    ['utf16le', true],
    ['utf16le', false],
    ['utf16be', true],
    ['utf16be', false],
    ['windows1252', false],
  ])('reads %s (byte-order mark: %s) with any line end', (encoding, addBOM) => {
    for (const lineEnd of ['\n', '\r\n', '\r']) {
      expect(decode(iconv.encode(text.replaceAll('\n', lineEnd), encoding, { addBOM }))).toBe(text);
    }
  });

  it.each([
    ['ru', 'windows-1251', 'Сохранить ёлку'],
    ['uk_UA', 'windows-1251', 'Її ім’я'],
    ['pl', 'windows-1250', 'Zażółć gęślą'],
    ['ar', 'windows-1256', 'حفظ الملف'],
    ['fr', 'windows-1252', 'Été'],
  ])('reads %s.lang in %s', (locale, encoding, message) => {
    const file = `web-app/lang/${locale}.lang`;
    expect(decodeText(iconv.encode(message, encoding), file)).toBe(message);
    const damaged = Buffer.concat([Buffer.from(message), Buffer.of(0xa0)]);
    expect(decodeText(damaged, file)).toBe(`${message}\u00a0`);
  });

  it('knows every character of Windows-1252', () => {
    for (let byte = 0x80; byte <= 0xff; byte++) {
      const character = iconv.decode(Buffer.of(byte), 'windows1252');
      expect(decode([byte])).toBe(character === '\ufffd' ? String.fromCharCode(byte) : character);
    }
  });

  it('reads a UTF-8 file to which another editor added Windows-1252 lines', () => {
    expect(decode(Buffer.from(`\ufeff${text}`), iconv.encode(text, 'windows1252'))).toBe(
      text + text,
    );
  });

  it('keeps the UTF-8 around one stray byte', () => {
    expect(decode(Buffer.from('Zoë '), [0x96], Buffer.from(' 診所'))).toBe('Zoë – 診所');
  });

  it('does not mistake Windows-1252 that happens to look like UTF-8', () => {
    expect(decode(iconv.encode('CAFÉ…\n“café…”', 'windows1252'))).toBe('CAFÉ…\n“café…”');
  });

  it.each([
    ['a PNG', Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex')],
    ['zeros', Buffer.alloc(64)],
    ['UTF-16 that was cut short', iconv.encode(text, 'utf16le', { addBOM: true }).subarray(0, -1)],
  ])('refuses %s, and names the file', (_, bytes) => {
    expect(() => decode(bytes)).toThrow(
      expect.objectContaining({
        message: expect.stringMatching(/binary/),
        place: { file: 'A.mez' },
      }),
    );
  });

  it('gives back any text that was saved in a Unicode encoding', () => {
    const anyText = fc.string({ unit: 'binary' }).map((s) => `a${s.replace(/[\0\r]/g, '')}`);
    fc.assert(
      fc.property(anyText, fc.constantFrom('utf8', 'utf16le', 'utf16be'), (original, encoding) => {
        expect(decode(iconv.encode(original, encoding, { addBOM: true }))).toBe(original);
      }),
      { seed: 1 },
    );
  });
});
