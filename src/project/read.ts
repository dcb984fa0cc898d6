import { readText, statOf } from './disk.ts';
import { fileKind } from './layout.ts';
import { walk } from './walk.ts';

export interface TextFile {
  /** Relative to the project, with `/`. */
  readonly path: string;
  readonly text: string;
}

/** A project's files at one moment. Every list is ordered by path, by code point. */
export interface ProjectFiles {
  readonly sources: { readonly files: TextFile[]; readonly assets: string[] };
  readonly scripts: readonly TextFile[];
}

/** Synchronous, because for many small files that is several times faster than the thread pool. */
export function readProject(root: string): ProjectFiles {
  const files: TextFile[] = [];
  const scripts: TextFile[] = [];
  const assets: string[] = [];
  for (const path of byCodePoint([...walk(root)])) {
    const kind = fileKind(path);
    if (kind === 'asset') assets.push(path);
    else if (kind) {
      const text = readText(root, path, statOf(root, path));
      if (text !== undefined) (kind === 'source' ? files : scripts).push({ path, text });
    }
  }
  return { sources: { files, assets }, scripts };
}

/** UTF-8 bytes sort as code points do; JavaScript's own order, by UTF-16 unit, does not. */
function byCodePoint(paths: string[]): string[] {
  return paths
    .map((path) => ({ path, bytes: Buffer.from(path) }))
    .sort((a, b) => a.bytes.compare(b.bytes))
    .map(({ path }) => path);
}
