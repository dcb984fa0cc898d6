import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { packageRoot } from '../../src/project/index.ts';
import { serveApp, type ServeOptions } from './server.ts';

/** The files of one of our own apps, such as `examples/dairy`, by path. */
export function filesIn(folder: string): Record<string, string> {
  const root = join(packageRoot(), folder);
  const paths = readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(root, join(entry.parentPath, entry.name)).replaceAll('\\', '/'))
    .filter((path) => !path.startsWith('.'));
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(root, path), 'utf8')]));
}

export function serveExample(options?: ServeOptions) {
  const folder = 'examples/dairy';
  return serveApp(filesIn(folder), { root: join(packageRoot(), folder), ...options });
}
