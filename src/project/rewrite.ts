/** Changes the white space of source files on disk. */
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { Failure } from '../model/index.ts';
import { decodeText } from './decode.ts';
import { readBytes, systemError } from './disk.ts';
import { encodeLike } from './encode.ts';

export interface StoredFile {
  readonly root: string;
  readonly path: string;
  readonly bytes: Buffer;
  readonly text: string;
}

export function readStoredFile(root: string, path: string): StoredFile | undefined {
  const bytes = readBytes(root, path);
  return bytes && { root, path, bytes, text: decodeText(bytes, path) };
}

/** A reader, or a crash, finds the old file or the new one, and never a part of either. */
export function rewrite(file: StoredFile, text: string): void {
  const place = { file: file.path };
  const bytes = encodeLike(file, text);
  if (decodeText(bytes, file.path) !== text) {
    throw new Failure('This file cannot be written again in the encoding that it has.', {
      place,
      remedy: 'Save it as UTF-8.',
    });
  }
  try {
    replace(file, bytes);
  } catch (cause) {
    const systemFailure = systemError(cause);
    if (!systemFailure) throw cause;
    throw new Failure(`This file cannot be written: ${systemFailure.reason}.`, {
      place,
      remedy: 'Check that you may write to it and to its folder, and that the disk has room.',
      cause,
    });
  }
}

function replace(file: StoredFile, bytes: Buffer): void {
  // A symbolic link stays a link, and a file that is read-only is not replaced.
  const target = fs.realpathSync(join(file.root, file.path));
  fs.accessSync(target, fs.constants.W_OK);
  const { mode, uid, gid } = fs.statSync(target);
  const draft = join(dirname(target), `.${randomUUID()}.tmp`);
  try {
    fs.writeFileSync(draft, bytes, { flag: 'wx', mode, flush: true });
    // Root, as in a container, must not take the file from its owner. Nobody else may give one away.
    if (process.getuid?.() === 0) fs.chownSync(draft, uid, gid);
    fs.chmodSync(draft, mode);
    if (!fs.readFileSync(target).equals(file.bytes)) {
      throw new Failure('This file was changed by another program meanwhile.', {
        place: { file: file.path },
        remedy: 'Run the command again.',
      });
    }
    fs.renameSync(draft, target);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}
