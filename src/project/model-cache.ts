/** Keeps the model of the last sources that compiled, for commands that need no more of the app. */
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Model } from '../model/index.ts';
import type { ProjectFiles } from './read.ts';

export interface ModelCache {
  read(sources: ProjectFiles['sources']): Model | undefined;
  write(sources: ProjectFiles['sources'], model: Model): void;
}

/**
 * `compiler` identifies the build that does the compiling. The cache only ever saves time: where it
 * cannot be read or written, as in a read-only checkout, there is none.
 */
export function modelCache(root: string, compiler: string): ModelCache {
  const folder = join(root, '.helium', 'cache');
  const file = join(folder, 'model.json');
  const keyOf = (sources: ProjectFiles['sources']) =>
    createHash('sha256')
      .update(JSON.stringify([compiler, sources]))
      .digest('hex');
  return {
    read(sources) {
      try {
        const { key, model } = JSON.parse(readFileSync(file, 'utf8')) as {
          key: string;
          model: Model;
        };
        return key === keyOf(sources) ? model : undefined;
      } catch {
        return undefined;
      }
    },
    write(sources, model) {
      const draft = `${file}.${process.pid}`;
      try {
        mkdirSync(folder, { recursive: true });
        writeFileSync(join(folder, '.gitignore'), '*\n');
        writeFileSync(draft, JSON.stringify({ key: keyOf(sources), model }));
        renameSync(draft, file);
      } catch {
        return;
      }
    },
  };
}
