/**
 * The layout of a dump: gzip around these lines. A checksum covers every byte before it, so the
 * manifest is known to be whole before any of its SQL is run.
 *
 *     helium-dump 1
 *     {the manifest}
 *     sha256 HEX
 *     table NAME, its rows in COPY's text format, and \.     for each table of the manifest
 *     sha256 HEX
 */
import { createHash } from 'node:crypto';
import { pipeline, Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import type { DumpedTable, Manifest } from './manifest.ts';

export type Chunks = AsyncIterable<Buffer>;

export const signature = 'helium-dump ';
/** Raise it when an earlier release would misread a dump, and go on reading every earlier version. */
export const version = 1;
export const endOfRows = Buffer.from('\\.\n');
export const chunkSize = 128 * 1024;

export const heading = ({ name }: DumpedTable) => `table ${JSON.stringify(name)}`;

/** Errors reach whoever reads the last stream of a pipeline. */
export const ignore = () => undefined;

export function encodeDump(manifest: Manifest, rowsOf: (table: DumpedTable) => Chunks): Readable {
  const hash = createHash('sha256');
  const hashed = (bytes: Buffer) => (hash.update(bytes), bytes);
  const line = (text: string) => hashed(Buffer.from(`${text}\n`));
  const checksum = () => line(`sha256 ${hash.copy().digest('hex')}`);
  async function* content() {
    yield line(`${signature}${version}\n${JSON.stringify(manifest)}`);
    yield checksum();
    for (const table of manifest.tables) {
      yield line(heading(table));
      for await (const chunk of rowsOf(table)) yield hashed(chunk);
      yield hashed(endOfRows);
    }
    yield checksum();
  }
  const bytes = Readable.from(content(), { objectMode: false, highWaterMark: chunkSize });
  return pipeline(bytes, createGzip({ level: 1, chunkSize }), ignore);
}
