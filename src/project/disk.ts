import { readFileSync, statSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { Failure } from '../model/index.ts';
import { decodeText } from './decode.ts';

const maxMegabytes = 16;

/** A broken or circular symbolic link counts as absent. */
const absent = new Set(['ENOENT', 'ENOTDIR', 'ELOOP']);

/** The operating system's name and words for an error, if it is one of its errors. */
export function systemError(error: unknown): { code: string; reason: string } | undefined {
  if (!(error instanceof Error && 'errno' in error && typeof error.errno === 'number')) return;
  const known = getSystemErrorMap().get(error.errno);
  return known && { code: known[0], reason: known[1] };
}

/**
 * Files may be removed while we read, so a missing one gives undefined. Any other error of the file
 * system is reported to the user.
 */
export function ifPresent<T>(file: string, read: () => T): T | undefined {
  try {
    return read();
  } catch (cause) {
    const systemFailure = systemError(cause);
    if (!systemFailure) throw cause;
    if (absent.has(systemFailure.code)) return undefined;
    throw new Failure(`This cannot be read: ${systemFailure.reason}.`, {
      place: { file },
      remedy: 'Check its owner and permissions, or move it out of the project.',
      cause,
    });
  }
}

export function statOf(root: string, path: string): Stats | undefined {
  return ifPresent(path, () => statSync(join(root, path), { throwIfNoEntry: false }));
}

/** The decoded text of a project's file, or nothing if there is no ordinary file at that path. */
export function readText(
  root: string,
  path: string,
  stats = statOf(root, path),
): string | undefined {
  const bytes = readBytes(root, path, stats);
  return bytes && decodeText(bytes, path);
}

export function readBytes(
  root: string,
  path: string,
  stats = statOf(root, path),
): Buffer | undefined {
  if (!stats?.isFile()) return undefined;
  if (stats.size > maxMegabytes * 2 ** 20) {
    throw new Failure(`This file is larger than the limit of ${maxMegabytes} MB.`, {
      place: { file: path },
      remedy: 'Split it into smaller files, or move it out of the project.',
    });
  }
  return ifPresent(path, () => readFileSync(join(root, path)));
}
