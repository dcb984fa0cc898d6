// Bundles the source into dist/ and writes oclif's manifest. Each command is an entry point and
// shared code is split into chunks, so that a command loads a few files and only what it uses.
import { Plugin } from '@oclif/core';
import { build } from 'esbuild';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buildBrowser } from './build-browser.js';

const root = join(import.meta.dirname, '..');

await rm(join(root, 'dist'), { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: ['src/cli/main.ts', 'src/commands/**/*.ts', 'src/database/embedded/keeper-main.ts'],
  outbase: 'src',
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  format: 'esm',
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
