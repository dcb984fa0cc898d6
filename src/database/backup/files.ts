/** Where a dump is written to and read from: a file, a device or pipe, or a standard stream. */
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { open, rename } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { Failure } from '../../model/index.ts';
import { isUnavailable } from '../availability.ts';
import { errorCode } from '../error-code.ts';
import type { Chunks } from './format.ts';
import { DumpReader } from './reader.ts';

export const standardStream = '-';

type OnBytes = (count: number) => void;

const reasons: Readonly<Partial<Record<string, string>>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it is larger than a file may be there',
  EPIPE: 'the program that was reading it has gone',
};

function fileFailure(error: unknown, what: string, remedy: string): unknown {
  if (!(error instanceof Error && 'syscall' in error) || isUnavailable(error)) return error;
  const reason = reasons[errorCode(error) ?? ''] ?? error.message;
  return new Failure(`${what}: ${reason}.`, { remedy, cause: error });
}

export async function withDumpReader<T>(
  path: string,
  onBytes: OnBytes,
  work: (reader: DumpReader) => Promise<T>,
): Promise<T> {
  const name = path === standardStream ? 'Standard input' : path;
  async function* chunks(): AsyncGenerator<Buffer> {
    try {
      const stream = path === standardStream ? process.stdin : fs.createReadStream(path);
      for await (const chunk of stream as Chunks) {
        onBytes(chunk.length);
        yield chunk;
      }
    } catch (error) {
      throw fileFailure(error, `${name} cannot be read`, 'Check the path. Nothing was changed.');
    }
  }
  const reader = new DumpReader(name, chunks());
  try {
    return await work(reader);
  } finally {
    await reader.close();
  }
}

/** What is at `path` is replaced only if it is a dump, and only when `work` has succeeded. */
export async function withDumpWriter<T>(
  path: string,
  onBytes: OnBytes,
  work: (write: (bytes: Chunks) => Promise<void>) => Promise<T>,
): Promise<T> {
  const explain = (error: unknown): never => {
    throw fileFailure(
      error,
      `The dump cannot be written to ${path === standardStream ? 'standard output' : path}`,
      'Put that right, or choose another place for it.',
    );
  };
  const workWith = (destination: () => Writable) =>
    work(async (bytes) => {
      async function* counted() {
        for await (const chunk of bytes) {
          onBytes(chunk.length);
          yield chunk;
        }
      }
      await pipeline(counted(), destination()).catch(explain);
    });

  if (path === standardStream) return workWith(() => process.stdout);
  const final = await replaceableFile(path).catch(explain);
  if (final === undefined) return workWith(() => fs.createWriteStream(path));

  const partial = `${final}.${randomBytes(4).toString('hex')}.partial`;
  const discard = () => fs.rmSync(partial, { force: true });
  // Only its owner may read it, since it holds password hashes and sessions.
  const fd = await promisify(fs.open)(partial, 'wx', 0o600).catch(explain);
  process.once('exit', discard);
  const file = fs.createWriteStream(partial, { fd, flush: true });
  try {
    const result = await workWith(() => file);
    await rename(partial, final).catch(explain);
    await flushFolder(dirname(final));
    return result;
  } finally {
    file.destroy();
    process.off('exit', discard);
    discard();
  }
}

/** The file that `path` leads to, or nothing if it is a pipe or a device, which is written in place. */
async function replaceableFile(path: string): Promise<string | undefined> {
  const found = fs.statSync(path, { throwIfNoEntry: false });
  if (!found) return path;
  if (!found.isFile() && !found.isDirectory()) return undefined;
  if (found.isDirectory() || (found.size > 0 && !(await isDump(path)))) {
    const what = found.isDirectory() ? 'is a folder' : 'exists, and is not a dump';
    throw new Failure(`${path} ${what}.`, {
      remedy: 'Give the name of a new file, or of an earlier dump to replace.',
    });
  }
  return fs.realpathSync(path);
}

function isDump(path: string): Promise<boolean> {
  return withDumpReader(
    path,
    () => undefined,
    (reader) => reader.signature(),
  ).then(
    () => true,
    () => false,
  );
}

/** Makes the new name outlast a power cut, on the systems that can be asked to. */
async function flushFolder(path: string): Promise<void> {
  const folder = await open(path).catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}
