import {
  closeSync,
  createReadStream,
  existsSync,
  fstatSync,
  openSync,
  readSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { randomUUID } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { errorCode } from '../../database/index.ts';
import { Failure } from '../../model/index.ts';
import type { Source } from '../parser/source.ts';

export interface Input extends Source {
  /** Whether the path leads to this same file. */
  isAt(path: string): boolean;
}

/** Opens a file, or `-` for standard input, for as long as `work` takes. */
export async function withInput<T>(path: string, work: (input: Input) => Promise<T>): Promise<T> {
  const original = path === '-' ? fstatSync(0) : explained(path, () => statSync(path));
  if (original.isDirectory()) {
    throw new Failure(`${path} is a folder.`, { remedy: 'Give the path of a CSV file.' });
  }
  const descriptor =
    path !== '-' && original.isFile()
      ? explained(path, () => openSync(path, 'r'))
      : await spool(path === '-' ? process.stdin : createReadStream(path));
  try {
    const { size } = fstatSync(descriptor);
    return await work({
      size,
      read(position, length) {
        const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - position)));
        if (readSync(descriptor, bytes, 0, bytes.length, position) === bytes.length) return bytes;
        throw new Failure(`${path} was changed during the import. Nothing was imported.`, {
          remedy: 'Import it again once it is complete.',
        });
      },
      isAt(other) {
        const found = existsSync(other) ? statSync(other) : undefined;
        return found?.ino === original.ino && found.dev === original.dev;
      },
    });
  } finally {
    closeSync(descriptor);
  }
}

function explained<T>(path: string, open: () => T): T {
  try {
    return open();
  } catch (cause) {
    const isMissing = errorCode(cause) === 'ENOENT';
    throw new Failure(
      isMissing
        ? `There is no file ${path}.`
        : `${path} cannot be read: ${(cause as Error).message}`,
      { remedy: 'Give the path of a CSV file, or - for standard input.', cause },
    );
  }
}

/** A pipe can be read only once, so it is copied to a file. That has no name, and so outlives nothing. */
async function spool(stream: AsyncIterable<Buffer>): Promise<number> {
  let descriptor: number | undefined;
  try {
    const path = join(tmpdir(), `helium-import-${randomUUID()}`);
    descriptor = openSync(path, 'wx+', 0o600);
    rmSync(path);
    for await (const chunk of stream) writeFileSync(descriptor, chunk);
    return descriptor;
  } catch (cause) {
    if (descriptor !== undefined) closeSync(descriptor);
    throw new Failure(`The input cannot be copied to ${tmpdir()}: ${(cause as Error).message}`, {
      remedy: 'Set TMPDIR to a folder with room for it, or import it from a file.',
      cause,
    });
  }
}
