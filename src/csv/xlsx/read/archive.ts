/** The ZIP archive that holds a workbook's parts. */
import { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import { type Entry, fromRandomAccessReaderPromise, RandomAccessReader } from 'yauzl';
import { Failure } from '../../../model/index.ts';
import { CsvError } from '../../csv-error.ts';
import type { Source } from '../../parser/source.ts';
import { checkUnpackedSize } from '../../spool.ts';

export interface Archive {
  /** Paths are the same in any case. */
  has(path: string): boolean;
  /** What the archive says. A part that turns out to be of another size counts as damaged. */
  sizeOf(path: string): number;
  read(path: string): AsyncIterable<Buffer>;
}

const maxParts = 10_000;
const chunkSize = 64 * 1024;

class SourceReader extends RandomAccessReader {
  constructor(private readonly source: Source) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    const { source } = this;
    function* chunks() {
      for (let at = start; at < Math.min(end, source.size); at += chunkSize) {
        yield source.read(at, Math.min(chunkSize, end - at));
      }
    }
    return Readable.from(chunks(), { objectMode: false });
  }
}

export function damaged(reason: string): CsvError {
  return new CsvError({
    message: `The workbook is damaged or incomplete: ${reason.replace(/\.$/, '')}.`,
    remedy: 'Fetch it again, or open it in a spreadsheet and save it as .xlsx.',
  });
}

function explained(error: unknown): unknown {
  const isOurs = error instanceof CsvError || error instanceof Failure;
  return isOurs ? error : damaged((error as Error).message);
}

/** `limit` is for all the parts that are read, together. Pictures and the like do not count. */
export async function openArchive(source: Source, limit: number): Promise<Archive> {
  const zip = await fromRandomAccessReaderPromise(new SourceReader(source), source.size, {
    autoClose: false,
  }).catch(() => {
    throw damaged('its list of parts, which comes last, cannot be read');
  });
  if (zip.entryCount > maxParts) throw damaged(`it has more than ${maxParts} parts`);
  const entries = new Map<string, Entry>();
  try {
    for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
  } catch (error) {
    throw explained(error);
  }

  const opened = new Set<Entry>();
  let unpacked = 0;
  return {
    has: (path) => entries.has(path.toLowerCase()),
    sizeOf: (path) => entries.get(path.toLowerCase())?.uncompressedSize ?? 0,
    async *read(path) {
      const entry = entries.get(path.toLowerCase());
      if (!entry) throw damaged(`it has no ${path}`);
      if (!opened.has(entry)) unpacked += entry.uncompressedSize;
      opened.add(entry);
      checkUnpackedSize(unpacked, limit, 'The workbook');
      let checksum = 0;
      try {
        for await (const chunk of (await zip.openReadStreamPromise(
          entry,
        )) as AsyncIterable<Buffer>) {
          checksum = crc32(chunk, checksum);
          yield chunk;
        }
      } catch (error) {
        throw explained(error);
      }
      if (checksum !== entry.crc32) throw damaged(`the checksum of ${path} is wrong`);
    },
  };
}
