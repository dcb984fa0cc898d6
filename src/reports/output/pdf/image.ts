import { inflateSync } from 'node:zlib';
import { PNG } from 'pngjs';
import type { Picture } from '../../layout/page.ts';
import type { PdfFile, Reference } from './file.ts';

/** A PNG is unpacked in memory, at four bytes a pixel. */
const mostPixels = 25_000_000;

/** It throws for a file that cannot be read. */
export function writeImage(file: PdfFile, { format, bytes }: Picture): Reference {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return format === 'png' ? writePng(file, buffer) : writeJpeg(file, buffer);
}

function imageEntries(width: number, height: number, colors: string): string {
  return `/Type/XObject/Subtype/Image/Width ${width}/Height ${height}/BitsPerComponent 8/ColorSpace/Device${colors}`;
}

function writePng(file: PdfFile, bytes: Buffer): Reference {
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  const pixels = width * height;
  if (pixels > mostPixels) throw new Error('it has more than 25 million pixels');
  const chunks = pngChunks(bytes);
  // pngjs neither limits what it unpacks, nor notices that too little came out.
  const unpacked = inflateSync(chunks.data, { maxOutputLength: 8 * pixels + 4 * height + 64 });
  const channels = [1, 0, 3, 1, 2, 0, 4][bytes.readUInt8(25)] ?? 0;
  if (unpacked.length < height + (pixels * channels * bytes.readUInt8(24)) / 8) {
    throw new Error('it is cut short');
  }
  const { data } = PNG.sync.read(bytes.subarray(0, chunks.end));
  const [colors, alpha] = [Buffer.alloc(3 * pixels), Buffer.alloc(pixels)];
  for (let at = 0; at < pixels; at++) {
    for (let channel = 0; channel < 3; channel++) {
      colors[3 * at + channel] = data[4 * at + channel] ?? 0;
    }
    alpha[at] = data[4 * at + 3] ?? 0;
  }
  const isOpaque = alpha.equals(Buffer.alloc(pixels, 255));
  const mask = isOpaque ? '' : `/SMask ${file.stream(imageEntries(width, height, 'Gray'), alpha)}`;
  return file.stream(imageEntries(width, height, 'RGB') + mask, colors);
}

/** The compressed pixels, and where the last chunk ends. Some programs write more after it. */
function pngChunks(bytes: Buffer): { data: Buffer; end: number } {
  const parts: Buffer[] = [];
  for (let at = 8; at + 12 <= bytes.length;) {
    const [end, type] = [
      at + 12 + bytes.readUInt32BE(at),
      bytes.toString('latin1', at + 4, at + 8),
    ];
    if (type === 'IEND') return { data: Buffer.concat(parts), end };
    if (type === 'IDAT') parts.push(bytes.subarray(at + 8, end - 4));
    at = end;
  }
  throw new Error('it is cut short');
}

const colorSpaces: Partial<Record<number, string>> = { 1: 'Gray', 3: 'RGB', 4: 'CMYK' };
const markers = { lastFrame: 0xc2, firstFrame: 0xc0, scan: 0xda, adobe: 0xee };

/** PDF holds a JPEG as it is, so only its headers are read. */
function writeJpeg(file: PdfFile, bytes: Buffer): Reference {
  let entries: string | undefined;
  let isAdobe = false;
  let at = 2;
  while (bytes[at] === 0xff && bytes[at + 1] !== markers.scan && at + 10 < bytes.length) {
    const marker = bytes.readUInt8(at + 1);
    const colors = colorSpaces[bytes.readUInt8(at + 9)];
    if (
      marker >= markers.firstFrame &&
      marker <= markers.lastFrame &&
      bytes[at + 4] === 8 &&
      colors
    ) {
      entries = imageEntries(bytes.readUInt16BE(at + 7), bytes.readUInt16BE(at + 5), colors);
    }
    isAdobe ||= marker === markers.adobe;
    at += marker === 0xff ? 1 : 2 + bytes.readUInt16BE(at + 2);
  }
  if (!bytes.includes(Buffer.from([0xff, 0xd9]), at)) throw new Error('it is cut short');
  if (entries === undefined) throw new Error('it is damaged, or of a kind that PDF cannot hold');
  // Adobe's programs store inks inverted.
  const decode = isAdobe && entries.endsWith('CMYK') ? '/Decode[1 0 1 0 1 0 1 0]' : '';
  return file.stream(entries + decode, bytes, 'DCTDecode');
}
