/** Tells a file's format by its first bytes, never by its name, and opens it as a table. */
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { errorCode } from '../database/index.ts';
import { CsvError } from './csv-error.ts';
import { chunksOf, type Source } from './parser/source.ts';
import type { Table, TableOptions } from './parser/table.ts';
import { openTable } from './parser/text-table.ts';
import { checkUnpackedSize, inMemory, type Scratch } from './spool.ts';

export interface FileOptions extends TableOptions {
  /** A workbook's sheet. Without it, the one whose header fits. */
  readonly sheet?: string | undefined;
}

/** A file that is too large for memory says where else it may be unpacked. */
export type File = Source & { readonly scratch?: Scratch };

export async function openFile(file: File, options: FileOptions = {}): Promise<Table> {
  const { scratch = inMemory } = file;
  if (!startsWith(file, '\x1f\x8b')) return openUnpacked(file, scratch, options);
  const unpacked = await gunzip(file, scratch);
  const table = await openUnpacked(unpacked, scratch, options);
  const ratio = file.size / unpacked.size;
  return { ...table, rows: (onRead) => table.rows(onRead && ((bytes) => onRead(bytes * ratio))) };
}

async function openUnpacked(source: Source, scratch: Scratch, options: FileOptions) {
  if (startsWith(source, 'PK\x03\x04')) {
    const { openSheet } = await import('./xlsx/read/index.ts');
    return openSheet(source, scratch, options);
  }
  if (startsWith(source, '\xd0\xcf\x11\xe0')) throw compoundFileError(source);
  if (source.read(257, 5).toString('latin1') === 'ustar' && source.read(99, 1)[0] === 0) {
    throw new CsvError({
      message: 'The file is a tar archive.',
      remedy: 'Unpack it, and use the file that is inside.',
    });
  }
  if (startsWith(source, '%PDF-')) {
    throw new CsvError({
      message: 'The file is a PDF document, not CSV text.',
      remedy: 'Export the table itself as CSV.',
    });
  }
  const table = openTable(source, options);
  // A workbook's rejected rows are imported with the flags that it had.
  if (options.sheet === undefined || table.hasReasons) return table;
  throw new CsvError({
    message: 'The file is not a workbook, so it has no sheets.',
    remedy: 'Leave out --sheet.',
  });
}

function startsWith(source: Source, signature: string): boolean {
  return source.read(0, signature.length).toString('latin1') === signature;
}

async function gunzip(source: Source, scratch: Scratch): Promise<Source> {
  const spool = scratch.spool();
  const chunks: AsyncIterable<Buffer> = pipeline(
    Readable.from(chunksOf(source)),
    createGunzip({ chunkSize: 1 << 18 }),
    // The loop below hears of any error.
    () => undefined,
  );
  try {
    for await (const chunk of chunks) {
      checkUnpackedSize(spool.size + chunk.length, scratch.limit);
      spool.append(chunk);
    }
  } catch (error) {
    if (!errorCode(error)?.startsWith('Z_')) throw error;
    throw new CsvError({
      message: `The gzip file is damaged or incomplete: ${(error as Error).message}.`,
      remedy: 'Fetch it again.',
    });
  }
  return spool;
}

/** A workbook with a password is wrapped in the container of the old format, under this name. */
const encryptedPart = Buffer.from('EncryptedPackage', 'utf16le');

function compoundFileError(source: Source): CsvError {
  for (const chunk of chunksOf(source)) {
    if (!chunk.includes(encryptedPart)) continue;
    return new CsvError({
      message: 'The workbook is encrypted.',
      remedy: 'Open it with its password, and save a copy that has none.',
    });
  }
  return new CsvError({
    message: 'The file is in the old format of Excel (.xls), which cannot be read.',
    remedy: 'Open it, and save it as .xlsx or as "CSV UTF-8".',
  });
}
