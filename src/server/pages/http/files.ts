/** Serves the files that pages offer, and the app's images. None of them can run as a page. */
import type { FastifyInstance, FastifyReply } from 'fastify';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { errorCode } from '../../../database/index.ts';
import { findImage } from '../../../model/index.ts';
import type { ServerContext } from '../../context.ts';
import { HttpError, publicError } from '../../http-error.ts';
import { sendOfferedFile } from '../actions/downloads.ts';
import { recordRefusal } from '../actions/errors.ts';
import { pictureType } from '../file-types.ts';
import { NotOffered } from '../state/offers.ts';
import { pageIdOf, withPageRequest } from './page-request.ts';

const noScriptPolicy =
  "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; frame-ancestors 'none'; sandbox";

function fileHeaders(how: 'inline' | 'attachment', name: string, mediaType: string) {
  const clean = name.replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}/\\]/gu, '_');
  const plain = clean.replace(/[^\w .()+,-]/g, '_');
  const exact = encodeURIComponent(clean).replace(
    /['()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16)}`,
  );
  return {
    'content-type': mediaType,
    'content-disposition': `${how}; filename="${plain}"; filename*=UTF-8''${exact}`,
    'content-security-policy': noScriptPolicy,
    'x-content-type-options': 'nosniff',
    'cache-control': 'no-store',
  };
}

function sendWhole(reply: FastifyReply, name: string | null, bytes: Buffer): void {
  const picture = pictureType(bytes);
  const how = picture ? 'inline' : 'attachment';
  void reply.headers(fileHeaders(how, name ?? 'file', picture ?? 'application/octet-stream'));
  void reply.send(bytes);
}

export function fileRoutes(scope: FastifyInstance, context: ServerContext): void {
  const config = { quiet: true };

  scope.get<{ Params: { page: string; token: string } }>(
    '/files/:page/:token',
    { config },
    (request, reply) =>
      withPageRequest(context, reply, async ({ visitor }) => {
        const wanted = { page: pageIdOf(request.params.page), token: request.params.token };
        try {
          const found = await sendOfferedFile(visitor, wanted, {
            whole: (name, bytes) => sendWhole(reply, name, bytes),
            async streamed({ name, mediaType, content }) {
              const { raw } = reply.hijack();
              for (const [header, value = ''] of Object.entries(reply.getHeaders()))
                raw.setHeader(header, value);
              // A browser that stops reading must not hold a transaction open for ever.
              raw.setTimeout(60_000, () => raw.destroy());
              raw.writeHead(200, fileHeaders('attachment', name, mediaType));
              await pipeline(content, raw);
            },
          });
          if (!found) throw new HttpError(404, 'That file is no longer there.');
        } catch (error) {
          if (isCancelled(error)) return reply;
          if (reply.raw.headersSent) publicError(error, context.logger, reply);
          if (!(error instanceof NotOffered)) throw error;
          await recordRefusal(visitor, error);
          throw new HttpError(403, 'That file is not available on this page.');
        }
        return reply;
      }),
  );

  scope.get<{ Params: { name: string } }>('/images/:name', { config }, async (request, reply) => {
    const { app, project } = context.host.current();
    const path = findImage(app.images, request.params.name);
    const bytes = path && (await readFile(join(project.root, path)).catch(() => undefined));
    if (!path || !bytes) throw new HttpError(404, 'The app has no such image.');
    const byName = { '.svg': 'image/svg+xml', '.ico': 'image/x-icon' }[extname(path).toLowerCase()];
    return reply
      .type(pictureType(bytes) ?? byName ?? 'application/octet-stream')
      .header('content-security-policy', noScriptPolicy)
      .header('cache-control', context.mode === 'production' ? 'max-age=3600' : 'no-cache')
      .send(bytes);
  });
}

function isCancelled(error: unknown): boolean {
  return errorCode(error) === 'ERR_STREAM_PREMATURE_CLOSE';
}
