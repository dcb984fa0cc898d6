// Bundles the source into dist/ and writes oclif's manifest. Each command is an entry point and
// shared code is split into chunks, so that a command loads a few files and only what it uses.
import { Plugin } from '@oclif/core';
import { build } from 'esbuild';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buildBrowser } from './build-browser.js';
import { recordBuild, sourceStamp } from './build-stamp.js';

const root = join(import.meta.dirname, '..');

// Before it imports a CommonJS package, Node scans the source for its exports. For saxes, which every
// compilation loads, that costs several times as much as to require it.
const requireSaxes = {
  name: 'require-saxes',
  setup(bundler) {
    bundler.onResolve({ filter: /^saxes$/ }, ({ path }) => ({ path, namespace: 'required' }));
    bundler.onLoad({ filter: /^saxes$/, namespace: 'required' }, () => ({
      contents: `import { createRequire } from 'node:module';
        export const { SaxesParser } = createRequire(import.meta.url)('saxes');`,
    }));
  },
};

// Taken first, so that an edit made during the build leaves it stale.
const stamp = sourceStamp();
await rm(join(root, 'dist'), { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: [
    'src/cli/main.ts',
    'src/commands/**/*.ts',
    'src/database/embedded/supervisor-main.ts',
  ],
  outbase: 'src',
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  format: 'esm',
  plugins: [requireSaxes],
  loader: { '.mez': 'text' },
  sourcemap: 'linked',
  logLevel: 'warning',
});
await buildBrowser(root);

const plugin = new Plugin({
  root,
  ignoreManifest: true,
  errorOnManifestCreate: true,
  respectNoCacheDefault: true,
});
await plugin.load();
const { version, commands } = plugin.manifest;
const sorted = Object.fromEntries(Object.entries(commands).sort(([a], [b]) => (a < b ? -1 : 1)));
await writeFile(
  join(root, 'oclif.manifest.json'),
  `${JSON.stringify({ version, commands: sorted }, null, 2)}\n`,
);
recordBuild(stamp);
