/** Inbound REST: the app's @GET, @POST, @PUT and @DELETE functions, under /rest/<apiName>/. */
import type { FastifyInstance, FastifyReply } from 'fastify';
import { perGeneration } from '../../host/index.ts';
import { type Actor, apiCaller } from '../../runtime/index.ts';
import type { RouteGroup, ServerContext } from '../context.ts';
import { HttpError, publicError, refusalOfOtherSites, sendError } from '../http-error.ts';
import { parseBody, readBody } from './body.ts';
import { type Answer, callEndpoint } from './endpoint.ts';
import { routerFor } from './router.ts';

export const rest: RouteGroup = (scope, context) => {
  const call = restCalls(scope, context);
  // fastify's router is fixed at the start, so it gets one route and each generation has its own.
  scope.all('/rest/*', { onRequest: context.requireApiUser }, (request, reply) => {
    call(reply, request.url, apiCaller);
  });
};

/** Readies a scope, and gives the function that answers a request in it as if it were for `url`. */
export function restCalls(scope: FastifyInstance, { host, logger, mode }: ServerContext) {
  const routerOf = perGeneration(routerFor);
  const warn = mode === 'development' ? logger.warn : undefined;

  async function answer(reply: FastifyReply, url: string, actor: Actor): Promise<Answer> {
    const { request } = reply;
    const generation = host.current();
    const { runtime, project } = generation;
    const match = routerOf(generation).match(request.method, url);
    if ('allowed' in match) {
      const allowed = match.allowed.join(', ');
      void reply.header('allow', allowed);
      throw new HttpError(405, `This path takes ${allowed}, not ${request.method}.`);
    }
    const { endpoint, segments } = match;
    request.servedRoute = endpoint.pattern;
    const refusal = endpoint.route.method !== 'GET' && !actor.user && refusalOfOtherSites(request);
    if (refusal) throw refusal;
    const bytes = endpoint.takesBody
      ? await readBody(request.raw, project.settings.limits.bodyMegabytes)
      : undefined;
    const body = () => parseBody(bytes);
    const query = request.query as Record<string, string | string[] | undefined>;
    return callEndpoint(runtime, endpoint, { actor, segments, query, body }, warn);
  }

  // A body is JSON whatever its type is said to be, and is read only once its function is known.
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', (_request, _payload, done) => done(null));
  scope.addHook('onRequest', ({ raw }, _reply, done) => {
    // fastify would reject a malformed content type before it called the parser.
    raw.headers['content-type'] = undefined;
    done();
  });

  return (reply: FastifyReply, url: string, actor: Actor): void => {
    void reply.header('cache-control', 'no-store').header('x-content-type-options', 'nosniff');
    const { id: requestId, profile } = reply.request;
    answer(reply, url, { requestId, profile, ...actor }).then(
      (result) => send(reply, result),
      (error: unknown) => sendError(reply, publicError(error, logger, reply)),
    );
  };
}

function send(reply: FastifyReply, { status, json }: Answer): void {
  void reply.code(status);
  if (json === undefined || status === 204 || status === 205 || status === 304) void reply.send();
  else void reply.header('content-type', 'application/json; charset=utf-8').send(json);
}
