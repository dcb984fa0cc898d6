import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { Failure } from '../model/index.ts';
import { ifPresent, statOf } from './disk.ts';
import { codeFolders, fileKind, settingsFile } from './layout.ts';
import { walk } from './walk.ts';

/** The root of the nearest project, looking from a folder upward. */
export function enclosingProject(start: string): string | undefined {
  let found: string | undefined;
  for (const folder of ancestry(resolve(start))) {
    // `services/` may have a `model/` folder of its own, and is still only a part of the app above.
    const partOfThis = found && codeFolders.includes(relative(folder, found).split(sep)[0] ?? '');
    if (found && !partOfThis) continue;
    if (existsSync(join(folder, settingsFile))) return folder;
    if (isProject(folder)) found = folder;
  }
  return found;
}

/** The enclosing project, or else the folder itself if code lies directly in it. */
export function findProject(start: string): string {
  const from = resolve(start);
  const found = enclosingProject(from);
  if (found) return found;
  if (ifPresent(from, () => readdirSync(from))?.some(isCode)) return from;
  throw new Failure(`There is no Helium project in ${from} or any folder above it.`, {
    remedy: 'Go to the app\'s folder, name it with --project, or make one with "helium init".',
  });
}

/** Whether a folder has settings, or code where Helium apps keep it. */
export function isProject(folder: string): boolean {
  return (
    existsSync(join(folder, settingsFile)) ||
    codeFolders.some((name) => seemsToHoldCode(join(folder, name)))
  );
}

/** The root of a project that the user named. Unlike a search, it may have any layout. */
export function projectAt(directory: string): string {
  const root = resolve(directory);
  if (!statOf(dirname(root), basename(root))?.isDirectory()) {
    throw new Failure(`There is no folder ${root}.`, {
      remedy: "Give --project the path of the app's folder.",
    });
  }
  if (existsSync(join(root, settingsFile)) || holdsCode(root)) return root;
  throw new Failure(
    `${root} is not a Helium project: it has no ${settingsFile} and no .mez file.`,
    {
      remedy: 'Give --project the path of the app\'s folder, or make one with "helium init".',
    },
  );
}

function ancestry(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestry(parent)];
}

function isCode(path: string): boolean {
  return path.endsWith('.mez') && fileKind(path) === 'source';
}

function holdsCode(folder: string): boolean {
  for (const path of walk(folder)) if (isCode(path)) return true;
  return false;
}

/** The search passes through other people's folders, so one that cannot be read is skipped. */
function seemsToHoldCode(folder: string): boolean {
  try {
    return holdsCode(folder);
  } catch (error) {
    if (error instanceof Failure) return false;
    throw error;
  }
}
