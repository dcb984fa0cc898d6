// Tells whether dist/ was built from the files as they are now. It goes by content, since a clone
// or a change of branch leaves times that mean nothing.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
const stampFile = join(root, 'dist', '.stamp');

export function sourceStamp() {
  const files = ['src', 'scripts'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((file) => join(folder, file)),
  );
  const hash = createHash('sha256');
  for (const file of [...files.sort(), 'package.json', 'package-lock.json', 'tsconfig.json']) {
    const path = join(root, file);
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) continue;
    hash.update(`\0${file}\0`).update(readFileSync(path));
  }
  return hash.digest('hex');
}

const textOf = (file) => (existsSync(file) ? readFileSync(file, 'utf8') : '');

/** The manifest is built but also committed, so git may have put another in its place. */
const withManifest = (stamp) =>
  createHash('sha256')
    .update(stamp + textOf(join(root, 'oclif.manifest.json')))
    .digest('hex');

export function recordBuild(stamp) {
  writeFileSync(stampFile, withManifest(stamp));
}

export function isBuilt() {
  return textOf(stampFile) === withManifest(sourceStamp());
}
