import { CsvError } from './csv-error.ts';
import type { Source } from './parser/source.ts';

/** Takes bytes that can be produced only once, so that they can be read any number of times. */
export interface Spool extends Source {
  append(bytes: Buffer): void;
}

/** Where a compressed file is unpacked, and how many bytes it may come to. */
export interface Scratch {
  readonly limit: number;
  spool(): Spool;
}

/** For an upload, whose reader shares its process with every other user. */
export const inMemory: Scratch = { limit: 100e6, spool: memorySpool };

export function memorySpool(): Spool {
  let held = Buffer.alloc(0);
  let size = 0;
  return {
    get size() {
      return size;
    },
    append(bytes) {
      const wanted = size + bytes.length;
      if (wanted > held.length) {
        const larger = Buffer.allocUnsafeSlow(Math.ceil(wanted * 1.5));
        held.copy(larger, 0, 0, size);
        held = larger;
      }
      size += bytes.copy(held, size);
    },
    read: (position, length) => held.subarray(position, Math.min(position + length, size)),
  };
}

export function checkUnpackedSize(size: number, limit: number, what = 'The file'): void {
  if (size <= limit) return;
  throw new CsvError({
    message: `${what} is too large: the limit is ${limit >= 1e9 ? `${limit / 1e9} GB` : `${limit / 1e6} MB`} when unpacked.`,
    remedy: 'Split it, or save it as plain CSV.',
  });
}
