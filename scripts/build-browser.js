// Bundles src/server/browser/ into dist/browser/: one script and one style sheet for every page, and
// one of each for a widget that is loaded on demand. Names hold a hash, so they are cached for ever.
import { build } from 'esbuild';
import { mkdir, readdir, writeFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, gzip } from 'node:zlib';
import { licences } from './licences.js';

const breakpoints = { xs: 0, sm: 600, md: 960, lg: 1280, xl: 1920, xxl: 2560 };

/** These come first, so that any other file can override them. */
const foundations = ['tokens', 'base', 'layout', 'buttons', 'fields', 'feedback', 'table', 'shell'];

function gridRules() {
  return Object.entries(breakpoints).map(([name, width]) => {
    const rules = Array.from({ length: 12 }, (_, count) => [
      `.cols-${name}-${count + 1} { --columns: ${count + 1} }`,
      `.offset-${name}-${count} { --offset: ${count} }`,
    ]);
    return `@media (min-width: ${width}px) { ${rules.flat().join(' ')} }`;
  });
}

/** Makes `main.css` of every file in styles/, and the grid. */
function styleSheet(folder) {
  return {
    name: 'style-sheet',
    setup(bundler) {
      bundler.onResolve({ filter: /^main\.css$/ }, ({ path }) => ({ path, namespace: 'sheet' }));
      bundler.onLoad({ filter: /./, namespace: 'sheet' }, async () => {
        const found = (await readdir(folder)).filter((file) => file.endsWith('.css')).sort();
        const files = new Set([...foundations.map((name) => `${name}.css`), ...found]);
        const imports = [...files].map((file) => `@import './${file}';`);
        return {
          contents: [...imports, ...gridRules()].join('\n'),
          loader: 'css',
          resolveDir: folder,
        };
      });
    },
  };
}

export async function buildBrowser(root) {
  const source = join(root, 'src/server/browser');
  const outdir = join(root, 'dist/browser');
  const { outputFiles, metafile } = await build({
    absWorkingDir: source,
    entryPoints: ['main.ts', 'main.css', 'favicon.svg', './**/widgets/*.ts'],
    plugins: [styleSheet(join(source, 'styles'))],
    outdir,
    entryNames: '[name]-[hash]',
    bundle: true,
    minify: true,
    format: 'esm',
    target: ['chrome90', 'firefox98', 'safari15.4'],
    loader: { '.png': 'file', '.svg': 'copy' },
    // htmx has an eval, which our settings switch off and our content security policy forbids.
    logOverride: { 'direct-eval': 'silent', 'empty-glob': 'silent' },
    logLevel: 'warning',
    write: false,
    metafile: true,
  });

  const entries = {};
  const files = new Map();
  await Promise.all(
    outputFiles.map(async ({ path, contents }) => {
      const file = basename(path);
      entries[file.replace(/-\w+(?=\.\w+$)/, '')] = file;
      files.set(file, contents);
      if (!/\.(css|js)$/.test(file)) return;
      files.set(`${file}.br`, await promisify(brotliCompress)(contents));
      files.set(`${file}.gz`, await promisify(gzip)(contents, { level: 9 }));
    }),
  );
  files.set('manifest.json', JSON.stringify({ entries, files: [...files.keys()].sort() }));
  await mkdir(outdir, { recursive: true });
  await Promise.all([...files].map(([file, contents]) => writeFile(join(outdir, file), contents)));

  const inputs = Object.keys(metafile.inputs).map((path) => resolve(source, path));
  await writeFile(join(root, 'dist/LICENCES.txt'), licences(inputs));
}
