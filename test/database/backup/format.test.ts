import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { encodeDump } from '../../../src/database/backup/format.ts';
import type { Manifest } from '../../../src/database/backup/manifest.ts';
import { DumpReader } from '../../../src/database/backup/reader.ts';
import { Failure } from '../../../src/model/index.ts';

/** Rows as COPY writes them, made of what could be taken for the end of a table. */
const rows = fc
  .array(fc.string({ unit: fc.constantFrom('\\\\', '.', '\\n', '\t', 'é', 'table'), maxLength: 4 }))
  .map((lines) => lines.map((line) => `${line}\n`).join(''));
const tables = fc.array(rows, { maxLength: 4 });

async function* inChunks(bytes: Buffer, size: number) {
  for (let start = 0; start < bytes.length; start += size)
    yield bytes.subarray(start, start + size);
}

function write(contents: string[]): Promise<Buffer> {
  const manifest: Manifest = {
    createdAt: '',
    server: 18,
    schema: 'a',
    schemas: ['a'],
    extensions: [],
    beforeRows: [],
    afterRows: [],
    drift: [],
    warnings: [],
    tables: contents.map((_, index) => ({ name: String(index), into: '', columns: [] })),
  };
  return buffer(
    encodeDump(manifest, ({ name }) => inChunks(Buffer.from(contents[Number(name)]), 7)),
  );
}

async function read(bytes: Buffer, size: number): Promise<string[]> {
  const reader = new DumpReader('The file', inChunks(bytes, size));
  const { tables } = await reader.manifest();
  const contents = [];
  while (contents.length < tables.length) contents.push(String(await buffer(reader.rows())));
  await reader.end();
  return contents;
}

it('reads back what was written, zipped or not, in chunks of any size', () =>
  fc.assert(
    fc.asyncProperty(tables, fc.integer({ min: 1, max: 40 }), async (contents, size) => {
      const zipped = await write(contents);
      expect(await read(zipped, size * 10)).toEqual(contents);
      expect(await read(gunzipSync(zipped), size)).toEqual(contents);
    }),
    { seed: 1, numRuns: 60 },
  ));

it('refuses a dump that is cut anywhere, or has any byte changed', () =>
  fc.assert(
    fc.asyncProperty(
      tables,
      fc.nat(),
      fc.integer({ min: 1, max: 255 }),
      async (contents, at, bits) => {
        const zipped = await write(contents);
        const plain = gunzipSync(zipped);
        for (const bytes of [zipped, plain])
          await expect(read(bytes.subarray(0, at % bytes.length), 64)).rejects.toThrow(Failure);
        plain[at % plain.length] ^= bits;
        await expect(read(plain, 64)).rejects.toThrow(Failure);
      },
    ),
    { seed: 1, numRuns: 150 },
  ));
