import { readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { systemError } from './disk.ts';

/** Whether git may be rewriting the files now. It holds the index's lock for all of a checkout. */
export function gitIsWriting(root: string, freshLockMs: number): boolean {
  try {
    const folder = gitFolder(root);
    const lock = folder && statSync(join(folder, 'index.lock'), { throwIfNoEntry: false });
    return lock ? Math.abs(Date.now() - lock.mtimeMs) < freshLockMs : false;
  } catch (error) {
    if (systemError(error)) return false;
    throw error;
  }
}

function gitFolder(folder: string): string | undefined {
  const git = join(folder, '.git');
  const stats = statSync(git, { throwIfNoEntry: false });
  if (!stats) return dirname(folder) === folder ? undefined : gitFolder(dirname(folder));
  if (!stats.isFile()) return git;
  // In a linked work tree or a submodule, .git is a file that names the real folder.
  const linked = /^gitdir: (.+)$/m.exec(readFileSync(git, 'utf8'))?.[1];
  return linked && resolve(folder, linked);
}
