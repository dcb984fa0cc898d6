import type { FastifyInstance, FastifyRequest } from 'fastify';
import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { Logger } from '../logger.ts';

const idHeader = 'x-request-id';

declare module 'fastify' {
  interface FastifyRequest {
    /** The pattern of the path, where one route of fastify's serves many, as for REST. */
    servedRoute: string | undefined;
    /** Logs an event of security, such as a sign-in, with the request's id and its client's address. */
    audit(event: string, message: string, fields?: Readonly<Record<string, unknown>>): void;
  }
}

/** The id that a proxy or a caller has given is kept, so that their logs and ours can be matched. */
export function requestIdOf({ headers }: IncomingMessage): string {
  const given = headers[idHeader];
  return typeof given === 'string' && /^[\w.:=-]{8,128}$/.test(given) ? given : randomUUID();
}

export function identifyRequests(server: FastifyInstance, logger: Logger): void {
  server.decorateRequest('servedRoute', undefined);
  server.decorateRequest('audit', function (event, message, fields) {
    logger.info(message, { event, ...fields, requestId: this.id, address: this.ip });
  });
  server.addHook('onRequest', (request, reply, done) => {
    void reply.header(idHeader, request.id);
    done();
  });
}

/** Never the URL itself, whose path and query may hold a token or someone's number. */
export function routeOf(request: FastifyRequest): string | undefined {
  return request.servedRoute ?? request.routeOptions.url;
}

export function logRequests(server: FastifyInstance, logger: Logger, which: 'all' | 'errors') {
  const leastStatus = which === 'all' ? 0 : 400;
  server.addHook('onResponse', (request, reply, done) => {
    const status = reply.statusCode;
    if (status >= leastStatus && (status >= 400 || !request.routeOptions.config.quiet)) {
      const { id: requestId, ip: address, method } = request;
      const route = routeOf(request);
      const milliseconds = Math.round(reply.elapsedTime);
      const fields = { requestId, address, method, route, status, milliseconds };
      logger[status < 500 ? 'info' : 'warn'](
        `${method} ${route ?? '(no route)'} ${status}`,
        fields,
      );
    }
    done();
  });
}
