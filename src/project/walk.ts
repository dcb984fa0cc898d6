import { readdirSync, realpathSync } from 'node:fs';
import { join, sep } from 'node:path';
import { Failure } from '../model/index.ts';
import { ifPresent, statOf } from './disk.ts';
import { isSkippedFolder } from './layout.ts';

const maxEntries = 100_000;

/**
 * The path of every file under a folder, relative to it and with `/`. Links are followed, except one
 * that leads back into the folder, or to somewhere already seen: those files are listed once.
 */
export function* walk(root: string): Generator<string> {
  const realRoot = ifPresent('.', () => realpathSync.native(root));
  if (realRoot === undefined) return;
  const seen = new Set([realRoot]);
  const folders = [{ path: '', real: realRoot }];
  const links: string[] = [];
  let count = 0;

  for (let folder = folders.pop(); folder; folder = folders.pop() ?? nextLinkedFolder()) {
    const { path: parent, real: realParent } = folder;
    const entries = ifPresent(parent || '.', () =>
      readdirSync(realParent, { withFileTypes: true }),
    );
    for (const entry of entries ?? []) {
      if (++count > maxEntries) throw tooManyFiles(root);
      const path = parent + entry.name;
      const target = entry.isSymbolicLink() ? statOf(root, path) : entry;
      if (target?.isFile()) yield path;
      if (!target?.isDirectory() || isSkippedFolder(entry.name)) continue;

      const real = join(realParent, entry.name);
      if (entry.isSymbolicLink()) links.push(path);
      else if (!seen.has(real)) {
        seen.add(real);
        folders.push({ path: `${path}/`, real });
      }
    }
  }

  // Links wait until the real folders are done, so that a file is known by its real path.
  function nextLinkedFolder(): { path: string; real: string } | undefined {
    for (const path of links.sort()) {
      const real = ifPresent(path, () => realpathSync.native(join(root, path)));
      if (real === undefined || seen.has(real) || realRoot?.startsWith(join(real, sep))) continue;
      seen.add(real);
      return { path: `${path}/`, real };
    }
    return undefined;
  }
}

function tooManyFiles(root: string): Failure {
  return new Failure(`${root} holds more than ${maxEntries.toLocaleString('en')} files.`, {
    remedy: "Check that this is the app's own folder, and move out what is not part of the app.",
  });
}
