/** The numbered objects of a PDF file, and the table at its end that says where each one starts. */
import { deflateSync } from 'node:zlib';

/** Names an object, as in `12 0 R`. */
export type Reference = `${number} 0 R`;

export class PdfFile {
  private readonly offsets: number[] = [];
  private pending: Uint8Array[] = [];
  private length = 0;

  constructor() {
    // The bytes above 127 tell other programs that the file is not plain text.
    this.append('%PDF-1.4\n%\xe2\xe3\xcf\xd3\n');
  }

  /** For an object that is referred to before it is written. */
  reserve(): Reference {
    return `${this.offsets.push(0)} 0 R`;
  }

  /** Writes a dictionary with these entries. */
  dictionary(entries: string, reference = this.reserve()): Reference {
    return this.object(reference, `<<${entries}>>`);
  }

  /** The data is compressed, unless it is already in the form of the named filter. */
  stream(entries: string, data: Uint8Array | string, filter?: string): Reference {
    const bytes = filter === undefined ? deflateSync(data) : Buffer.from(data);
    const head = `<<${entries}/Filter/${filter ?? 'FlateDecode'}/Length ${bytes.length}>>`;
    return this.object(this.reserve(), `${head}\nstream\n`, bytes, '\nendstream');
  }

  finish(catalogue: Reference, information: Reference): void {
    const start = this.length;
    const size = this.offsets.length + 1;
    const rows = this.offsets.map((offset) => `${String(offset).padStart(10, '0')} 00000 n \n`);
    this.append(`xref\n0 ${size}\n0000000000 65535 f \n${rows.join('')}`);
    this.append(`trailer\n<</Size ${size}/Root ${catalogue}/Info ${information}>>\n`);
    this.append(`startxref\n${start}\n%%EOF\n`);
  }

  /** The bytes written since the last call. */
  take(): Buffer {
    const bytes = Buffer.concat(this.pending);
    this.pending = [];
    return bytes;
  }

  private object(reference: Reference, ...parts: (string | Uint8Array)[]): Reference {
    const number = parseInt(reference);
    this.offsets[number - 1] = this.length;
    for (const part of [`${number} 0 obj\n`, ...parts, '\nendobj\n']) this.append(part);
    return reference;
  }

  private append(part: string | Uint8Array): void {
    const bytes = typeof part === 'string' ? Buffer.from(part, 'latin1') : part;
    this.pending.push(bytes);
    this.length += bytes.length;
  }
}

export function utf16Hex(text: string): string {
  return Buffer.from(text, 'utf16le').swap16().toString('hex');
}

/** In hexadecimal, so no character of the text can end the string. */
export function textString(text: string): string {
  return `<feff${utf16Hex(text)}>`;
}
