/**
 * The web API that the HTML of a `<static>` widget expects of Helium. A request is authenticated by
 * its `hsid`, never by a cookie.
 */
import type { FastifyReply, FastifyRequest } from 'fastify';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { perGeneration } from '../../../host/index.ts';
import { decodeText } from '../../../project/index.ts';
import { pathCheck } from '../../allowed-paths.ts';
import type { RouteGroup } from '../../context.ts';
import { HttpError } from '../../http-error.ts';
import { restCalls } from '../../rest/index.ts';
import { assetUrl, sendHtml } from '../../ui/index.ts';
import { userOfHsid } from '../state/hsid.ts';
import { sandbox } from '../widgets/static.tsx';

const exec = '/web-api/services/app/exec/';
const jQueryPath = '/web-api/jquery.js';

/** The files in which `${hsid}` is replaced. Any other is sent byte for byte. */
const textFile = /\.(html?|m?js|css|json|svg|txt)$/i;

interface Route {
  Params: { '*': string };
  Querystring: { hsid?: unknown };
}

export const webApi: RouteGroup = (scope, context) => {
  const { host, limitUser } = context;
  const checkOf = perGeneration(({ project }) => pathCheck(project.settings.staticWidgets.allow));
  const callRest = restCalls(scope, context);
  // A page makes many of these requests, each with an `hsid` in its URL, so they are not logged.
  const options = { config: { quiet: true } };

  async function authenticate({ query }: FastifyRequest<Route>, reply: FastifyReply) {
    const hsid = String(query.hsid).replace(/n?$/, 'n');
    const holder = await userOfHsid(host.current().runtime, hsid);
    if (!holder) throw new HttpError(401, 'Give the hsid of an open page, as ?hsid=${hsid}.');
    const refusal = limitUser(holder.identity.id, reply);
    if (refusal) throw refusal;
    return { actor: holder.actor, hsid };
  }

  async function staticFile(request: FastifyRequest<Route>, reply: FastifyReply): Promise<Buffer> {
    const { hsid } = await authenticate(request, reply);
    const { app, project } = host.current();
    const path = app.statics.get(request.params['*']);
    const bytes = path && (await readFile(join(project.root, path)).catch(() => undefined));
    if (!path || !bytes) throw new HttpError(404, 'web-app/static has no such file.');
    return textFile.test(path)
      ? Buffer.from(bytes.toString('latin1').replaceAll('${hsid}', hsid), 'latin1')
      : bytes;
  }

  // The frame has an origin of its own, so all its requests are cross-origin.
  scope.addHook('onRequest', ({ method, headers }, reply, done) => {
    void reply.headers({ 'access-control-allow-origin': '*', 'cache-control': 'no-store' });
    if (method !== 'OPTIONS') {
      done();
      return;
    }
    void reply.code(204).header('access-control-allow-methods', 'GET, POST, PUT, DELETE');
    void reply
      .header('access-control-allow-headers', headers['access-control-request-headers'] ?? '')
      .send();
  });

  scope.get(jQueryPath, options, async (_request, reply) =>
    reply
      .type('text/javascript; charset=utf-8')
      .header('cache-control', 'public, max-age=86400')
      .send(await readFile(createRequire(import.meta.url).resolve('jquery/dist/jquery.min.js'))),
  );

  scope.get<Route>('/web-api/frame/*', options, async (request, reply) => {
    const html = decodeText(await staticFile(request, reply), request.params['*']);
    void reply.header('content-security-policy', `sandbox ${sandbox}; frame-ancestors 'self'`);
    void reply.header('referrer-policy', 'no-referrer');
    return sendHtml(
      reply,
      <html lang={host.current().project.settings.locale}>
        <head>
          <meta charset="utf-8" />
          <title>{request.params['*']}</title>
          <link rel="stylesheet" href={assetUrl('static-content.css')} />
          <script src={jQueryPath} />
          <script src={assetUrl('static-content.js')} />
        </head>
        <body dangerouslySetInnerHTML={{ __html: html }} />
      </html>,
    );
  });

  scope.get<Route>(`${exec}static/*`, options, async (request, reply) => ({
    data: (await staticFile(request, reply)).toString('base64'),
  }));

  scope.all<Route>(`${exec}*`, options, async (request, reply) => {
    const { actor } = await authenticate(request, reply);
    const path = request.url.slice(request.url.indexOf(exec) + exec.length);
    const url = `/rest/${host.current().project.settings.apiName}/${path}`;
    if (!checkOf(host.current())(request.method, url))
      throw new HttpError(403, 'The setting "staticWidgets.allow" does not allow this path.');
    callRest(reply, url, actor);
    return reply;
  });
};
