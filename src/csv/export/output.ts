import { randomUUID } from 'node:crypto';
import { createWriteStream, openSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Writable } from 'node:stream';
import { errorCode } from '../../database/index.ts';
import { Failure } from '../../model/index.ts';

/** Lets the next rows be prepared while the last are being written. */
const highWaterMark = 1 << 20;

/**
 * Gives `work` a stream to a file, or for `-` to standard output. A file gets its name only once it
 * is complete, so a failure leaves neither half a file nor a gap where the last export was.
 */
export async function withOutput<T>(
  path: string,
  work: (output: Writable) => Promise<T>,
): Promise<T> {
  if (path === '-') return work(standardOutput());
  const explained = <R>(step: () => R): R => {
    try {
      return step();
    } catch (cause) {
      throw unwritable(path, cause);
    }
  };
  const existing = explained(() => statSync(path, { throwIfNoEntry: false }));
  // A pipe or a device cannot be replaced, and a symbolic link must not be.
  const isReplaced = existing?.isFile() ?? true;
  const target = existing && isReplaced ? realpathSync(path) : path;
  const partial = join(dirname(target), `.${basename(target).slice(0, 50)}.${randomUUID()}`);
  const fd = explained(() =>
    isReplaced ? openSync(partial, 'wx', existing?.mode) : openSync(path, 'w'),
  );
  const output = createWriteStream('', { fd, highWaterMark });
  const discard = () => isReplaced && rmSync(partial, { force: true });
  process.once('exit', discard);
  try {
    const result = await work(output);
    if (isReplaced) explained(() => renameSync(partial, target));
    return result;
  } catch (error) {
    throw /^(?:ENOSPC|EDQUOT|EFBIG|EIO)$/.test(errorCode(error) ?? '')
      ? unwritable(path, error)
      : error;
  } finally {
    output.destroy();
    process.off('exit', discard);
    discard();
  }
}

/** A failed export destroys its stream, which for `process.stdout` itself would be a crash. */
function standardOutput(): Writable {
  return new Writable({
    highWaterMark,
    write: (chunk: Buffer, _, done) => void process.stdout.write(chunk, done),
  });
}

const reasons: Partial<Record<string, string>> = {
  ENOENT: 'its folder does not exist',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  ENOSPC: 'the disk is full',
};

function unwritable(path: string, cause: unknown): Failure {
  const reason = reasons[errorCode(cause) ?? ''] ?? (cause as Error).message;
  return new Failure(`${path} cannot be written: ${reason}.`, {
    remedy: 'Give the path of a file that you may write.',
    cause,
  });
}
