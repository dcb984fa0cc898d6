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
import type { Scratch, Spool } from '../spool.ts';

export interface Input extends Source {
  readonly scratch: Scratch;
  /** Whether the path leads to this same file. */
  isAt(path: string): boolean;
}

const maxUnpackedSize = 4e9;

/** Opens a file, or `-` for standard input, for as long as `work` takes. */
export async function withInput<T>(path: string, work: (input: Input) => Promise<T>): Promise<T> {
  const original = path === '-' ? fstatSync(0) : explained(path, () => statSync(path));
  if (original.isDirectory()) {
    throw new Failure(`${path} is a folder.`, { remedy: 'Give the path of a CSV file.' });
  }
  const descriptors: number[] = [];
  const spool = () => fileSpool(descriptors);
  try {
    let source: Source;
    if (path !== '-' && original.isFile()) {
      const descriptor = explained(path, () => openSync(path, 'r'));
      descriptors.push(descriptor);
      const { size } = fstatSync(descriptor);
      source = { size, read: (...range) => readRange(descriptor, size, path, ...range) };
    } else {
      // A pipe can be read only once.
      const copy = (source = spool());
      const pipe: AsyncIterable<Buffer> = path === '-' ? process.stdin : createReadStream(path);
      try {
        for await (const chunk of pipe) copy.append(chunk);
      } catch (cause) {
        throw cause instanceof Failure ? cause : unreadable(path, cause);
      }
    }
    return await work({
      ...source,
      scratch: { limit: maxUnpackedSize, spool },
      isAt(other) {
        const found = existsSync(other) ? statSync(other) : undefined;
        return found?.ino === original.ino && found.dev === original.dev;
      },
    });
  } finally {
    for (const descriptor of descriptors) closeSync(descriptor);
  }
}

function readRange(descriptor: number, size: number, path: string, start: number, length: number) {
  const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - start)));
  if (readSync(descriptor, bytes, 0, bytes.length, start) === bytes.length) return bytes;
  throw new Failure(`${path} was changed during the import. Nothing was imported.`, {
    remedy: 'Import it again once it is complete.',
  });
}

function explained<T>(path: string, open: () => T): T {
  try {
    return open();
  } catch (cause) {
    throw unreadable(path, cause);
  }
}

function unreadable(path: string, cause: unknown): Failure {
  return new Failure(
    errorCode(cause) === 'ENOENT'
      ? `There is no file ${path}.`
      : `${path} cannot be read: ${(cause as Error).message}`,
    { remedy: 'Give the path of a CSV file, or - for standard input.', cause },
  );
}

/** Its file has no name, and so outlives nothing. Whoever holds `descriptors` closes it. */
function fileSpool(descriptors: number[]): Spool {
  const path = join(tmpdir(), `helium-import-${randomUUID()}`);
  const descriptor = inTemporaryFolder(() => openSync(path, 'wx+', 0o600));
  descriptors.push(descriptor);
  rmSync(path);
  let size = 0;
  return {
    get size() {
      return size;
    },
    append(bytes) {
      inTemporaryFolder(() => writeFileSync(descriptor, bytes));
      size += bytes.length;
    },
    read: (...range) => readRange(descriptor, size, path, ...range),
  };
}

function inTemporaryFolder<T>(work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw new Failure(`The input cannot be copied to ${tmpdir()}: ${(cause as Error).message}`, {
      remedy: 'Set TMPDIR to a folder with room for it, or import it from a plain CSV file.',
      cause,
    });
  }
}
