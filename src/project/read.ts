import type { Stats } from 'node:fs';
import type { SourceFile, Sources } from '../compiler/index.ts';
import { Failure, isReportDesign } from '../model/index.ts';
import { readText, statOf } from './disk.ts';
import { fileKind } from './layout.ts';
import { walk } from './walk.ts';

/** A project's files at one moment. Every list is ordered by path, by code point. */
export interface ProjectFiles {
  readonly sources: Sources;
  readonly scripts: readonly SourceFile[];
}

/**
 * Two writes within one tick of a file system's clock can leave the same size and times, so a file
 * that was written this recently is always read again. FAT has the coarsest tick.
 */
const coarsestTickMs = 2000;

/** Synchronous, because for many small files that is several times faster than the thread pool. */
export function readProject(root: string): ProjectFiles {
  return projectReader(root)();
}

/** Reads a project again and again. A file that has not changed is not reread, and is the same object. */
export function projectReader(root: string): () => ProjectFiles {
  let known = new Map<string, { file: SourceFile; stats: Stats | undefined }>();

  return () => {
    const current: typeof known = new Map();
    const now = Date.now();
    const files: SourceFile[] = [];
    const scripts: SourceFile[] = [];
    const assets: string[] = [];

    for (const path of byCodePoint([...walk(root)])) {
      const kind = fileKind(path);
      if (kind === 'asset') assets.push(path);
      if (kind !== 'source' && kind !== 'script') continue;

      const stats = statOf(root, path);
      if (!stats) continue;
      const before = known.get(path);
      const text =
        before?.stats && isSameVersion(before.stats, stats)
          ? before.file.text
          : readSource(root, path, stats, assets);
      if (text === undefined) continue;

      const file = before?.file.text === text ? before.file : { path, text };
      current.set(path, { file, stats: now - stats.ctimeMs > coarsestTickMs ? stats : undefined });
      (kind === 'source' ? files : scripts).push(file);
    }
    known = current;
    return { sources: { files, assets }, scripts };
  };
}

/** A report that cannot be read must not stop the app, so it is listed as an asset instead. */
function readSource(root: string, path: string, stats: Stats, assets: string[]) {
  try {
    return readText(root, path, stats);
  } catch (error) {
    if (!(error instanceof Failure && isReportDesign(path))) throw error;
    assets.push(path);
    return undefined;
  }
}

function isSameVersion(a: Stats, b: Stats): boolean {
  return a.ino === b.ino && a.size === b.size && a.mtimeMs === b.mtimeMs && a.ctimeMs === b.ctimeMs;
}

/** JavaScript's own order is by UTF-16 unit. That differs once there are surrogates; UTF-8's does not. */
function byCodePoint(paths: string[]): string[] {
  return paths.some((path) => /[\ud800-\udfff]/.test(path))
    ? paths.sort((a, b) => Buffer.from(a).compare(Buffer.from(b)))
    : paths.sort();
}
