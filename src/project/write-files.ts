import {
  appendFileSync,
  closeSync,
  mkdirSync,
  openSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { Failure } from '../model/index.ts';
import { systemError } from './disk.ts';

export interface FileWrite {
  /** Relative to the folder, with `/`. */
  readonly path: string;
  readonly content: string | Uint8Array;
  /** Adds to the end of a file that is there, in place of making a new one. */
  readonly append?: boolean;
}

/** Makes all of the writes or none of them, and never replaces anything that is there. */
export function writeFiles(root: string, writes: readonly FileWrite[], remedy: string): void {
  const undoSteps: (() => void)[] = [];
  const removeOnUndo = (path: string) =>
    undoSteps.push(() => {
      rmSync(path, { recursive: true, force: true });
    });

  function write(path: string, { content, append }: FileWrite): void {
    if (append) {
      const { size } = statSync(path);
      undoSteps.push(() => {
        if (statSync(path).size > size) truncateSync(path, size);
      });
      appendFileSync(path, content);
      return;
    }
    const folder = mkdirSync(dirname(path), { recursive: true });
    if (folder !== undefined) removeOnUndo(folder);
    // The file is made first, so that it is removed even if the disk fills while it is written.
    closeSync(openSync(path, 'wx'));
    removeOnUndo(path);
    writeFileSync(path, content);
  }

  for (const each of writes) {
    const path = join(root, each.path);
    try {
      write(path, each);
    } catch (cause) {
      for (const undo of undoSteps.reverse()) undo();
      const systemFailure = systemError(cause);
      if (!systemFailure) throw cause;
      const reason = /EEXIST|ENOTDIR/.test(systemFailure.code)
        ? 'a file is in the way'
        : systemFailure.reason;
      throw new Failure(`${path} cannot be written: ${reason}. Nothing was changed.`, {
        remedy,
        cause,
      });
    }
  }
}
