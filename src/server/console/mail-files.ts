/** An e-mail of the outbox as its reader would get it: the HTML, and the attachments. */
import type { FastifyInstance } from 'fastify';
import { extname } from 'node:path';
import type { Database } from '../../database/index.ts';
import { emailBrandingOf } from '../../host/jobs.ts';
import { Failure } from '../../model/index.ts';
import { parseUuid } from '../../runtime/index.ts';
import {
  attachmentsOf,
  findOutboxMessage,
  type RenderedEmail,
  renderEmail,
} from '../../services/messaging/index.ts';
import type { ServerContext } from '../context.ts';
import { HttpError } from '../http-error.ts';
import { paths } from './paths.ts';

export const previewPath = (id: string) => `${paths.outbox}/${id}/preview`;
export const attachmentPath = (id: string, position: number | string) =>
  `${paths.outbox}/${id}/attachments/${position}`;

/** Nothing in the mail runs, is fetched or is sent, even when it is opened outside its frame. */
const previewPolicy =
  "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'none'; base-uri 'none'; frame-ancestors 'self'";

export async function messageWithId(database: Database, text: string) {
  const id = parseUuid(text);
  return id === null ? undefined : findOutboxMessage(database, id);
}

export function mailRoutes(scope: FastifyInstance, { host, url }: ServerContext): void {
  scope.get<{ Params: { id: string } }>(previewPath(':id'), async ({ params }, reply) => {
    const message = await messageWithId(host.database, params.id);
    if (message?.channel !== 'email') throw new HttpError(404, 'The outbox has no such e-mail.');
    void reply.header('content-security-policy', previewPolicy);
    try {
      const email = await renderEmail(message, emailBrandingOf(host.current(), url()));
      void reply.type('text/html; charset=utf-8');
      return withImages(email);
    } catch (error) {
      if (error instanceof Failure) return error.message;
      throw error;
    }
  });

  scope.get<{ Params: { id: string; position: string } }>(
    attachmentPath(':id', ':position'),
    async ({ params }, reply) => {
      const id = parseUuid(params.id);
      const file = (id === null ? [] : await attachmentsOf(host.database, id))[
        Number(params.position)
      ];
      if (!file) throw new HttpError(404, 'The outbox has no such attachment.');
      const name = Buffer.from(file.name).toString('hex').replace(/../g, '%$&');
      return reply
        .type('application/octet-stream')
        .header('content-disposition', `attachment; filename*=UTF-8''${name}`)
        .send(file.content);
    },
  );
}

function withImages({ html, images }: RenderedEmail): string {
  return html.replace(/(?<=["'])cid:([^"'<>]+)/g, (reference, name: string) => {
    const image = images.find((each) => each.name === name);
    // A browser tells any other format from its bytes.
    const type = extname(name).toLowerCase() === '.svg' ? 'image/svg+xml' : 'image/png';
    return image ? `data:${type};base64,${image.content.toString('base64')}` : reference;
  });
}
