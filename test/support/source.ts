/**
 * Vitest wraps each module that it transforms, so that every use of an import calls a getter. The
 * source is therefore translated beforehand, file by file, and Node loads it as it loads `dist/`.
 */
import { dirname, join, relative, resolve, sep } from 'node:path';
import { build } from 'esbuild';
import type { Plugin } from 'vitest/config';

const root = join(import.meta.dirname, '../..');
const source = join(root, 'src');
const outdir = join(root, '.helium/test/src');
const typeScript = /\.tsx?$/;

export const translatedFiles = /\/\.helium\/test\/src\//;

/** Gives a test the translation of each source file that it imports. */
export const translatedSource: Plugin = {
  name: 'translated-source',
  enforce: 'pre',
  resolveId(id, importer = root) {
    const path = resolve(dirname(importer), id);
    if (!path.startsWith(source + sep) || !typeScript.test(path)) return undefined;
    return join(outdir, relative(source, path)).replace(typeScript, '.js').replaceAll(sep, '/');
  },
};

/** Vitest's global set-up. */
export async function setup(): Promise<void> {
  await build({
    absWorkingDir: root,
    entryPoints: ['src/**/*.ts', 'src/**/*.tsx'],
    outbase: source,
    outdir,
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
    format: 'esm',
    loader: { '.mez': 'text' },
    sourcemap: 'linked',
    sourcesContent: false,
    logLevel: 'error',
    plugins: [
      {
        name: 'separate-files',
        setup(bundler) {
          bundler.onResolve({ filter: /^\..*\.tsx?$/ }, ({ path, kind }) =>
            kind === 'entry-point'
              ? undefined
              : { path: path.replace(typeScript, '.js'), external: true },
          );
        },
      },
    ],
  });
}
