/** Serves what scripts/build-browser.js made of src/server/browser/. */
import type { FastifyInstance } from 'fastify';
import { readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { expected } from '../../model/index.ts';
import { packageRoot } from '../../project/index.ts';

interface Manifest {
  /** From a name such as `main.css` to the file that holds it, whose name has a hash of its content. */
  readonly entries: Readonly<Record<string, string>>;
  readonly files: readonly string[];
}

const prefix = '/_assets/';

const mediaTypes: Readonly<Record<string, string>> = {
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
};

const encodings = [
  { name: 'br', suffix: '.br', accepted: /\bbr\b(?!;\s*q=0(\.0*)?\s*(,|$))/ },
  { name: 'gzip', suffix: '.gz', accepted: /\bgzip\b(?!;\s*q=0(\.0*)?\s*(,|$))/ },
];

let loaded: { entries: Manifest['entries']; contents: Map<string, Buffer> } | undefined;

/** All read at once, so that an upgrade under a running server cannot mix two builds. */
function bundle() {
  if (loaded) return loaded;
  const read = (file: string) => readFileSync(join(packageRoot(), 'dist', 'browser', file));
  const { entries, files } = JSON.parse(read('manifest.json').toString()) as Manifest;
  return (loaded = { entries, contents: new Map(files.map((file) => [file, read(file)])) });
}

export function assetUrl(name: string): string {
  return prefix + expected(bundle().entries[name], `the browser asset ${name}`);
}

/**
 * The attributes that have the browser load `browser/widgets/<name>.ts`, with any CSS that it
 * imports, and pass the element to its default export.
 */
export function widgetScript(name: string): Record<string, string> {
  const style = `${name}.css`;
  return {
    'data-script': assetUrl(`${name}.js`),
    ...(style in bundle().entries && { 'data-style': assetUrl(style) }),
  };
}

export function assetRoutes(server: FastifyInstance): void {
  server.get<{ Params: { file: string } }>(
    `${prefix}:file`,
    { config: { quiet: true, independent: true } },
    (request, reply) => {
      const { file } = request.params;
      const { contents } = bundle();
      const mediaType = mediaTypes[extname(file)];
      if (!mediaType || !contents.has(file)) return reply.code(404).send();

      const offered = request.headers['accept-encoding'] ?? '';
      const encoding = encodings.find(
        ({ accepted, suffix }) => accepted.test(offered) && contents.has(file + suffix),
      );
      if (encoding) reply.header('content-encoding', encoding.name);
      return reply
        .type(mediaType)
        .header('cache-control', 'public, max-age=31536000, immutable')
        .header('vary', 'accept-encoding')
        .send(contents.get(file + (encoding?.suffix ?? '')));
    },
  );
}
