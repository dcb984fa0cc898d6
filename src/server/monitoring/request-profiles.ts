/** Profiles each request, and says in the log which line has made one slow. */
import type { FastifyInstance, FastifyReply } from 'fastify';
import { placeName } from '../../model/index.ts';
import { type LineProfile, Profile, type SourceLine } from '../../runtime/index.ts';
import type { Logger } from '../logger.ts';
import { routeOf } from './request-log.ts';

declare module 'fastify' {
  interface FastifyRequest {
    /** For the actor of the request's transactions. */
    profile: Profile | undefined;
  }
}

/**
 * `done` is called as the reply begins, and not when it has been sent: a client that has given up
 * on a slow request never gets it, and a slow download is no line's fault.
 */
export function profileRequests(
  server: FastifyInstance,
  detail: Profile['detail'],
  done: (reply: FastifyReply, profile: Profile) => void,
): void {
  server.decorateRequest('profile', undefined);
  server.addHook('onRequest', (request, _reply, next) => {
    request.profile = new Profile(detail);
    next();
  });
  server.addHook('onSend', (request, reply, _payload, next) => {
    if (request.profile) done(reply, request.profile);
    next();
  });
}

export const hasSource = (line: LineProfile): line is LineProfile & { source: SourceLine } =>
  line.source !== undefined;

/** It logs no statement, since an app may have put a user's value into the text of its own SQL. */
export function logSlowRequests(server: FastifyInstance, logger: Logger, threshold: number): void {
  profileRequests(server, 'totals', ({ request, elapsedTime }, profile) => {
    const worst = elapsedTime >= threshold && profile.lines().find(hasSource);
    if (!worst) return;
    const { id: requestId, method } = request;
    const route = routeOf(request);
    const milliseconds = Math.round(elapsedTime);
    const total = profile.total();
    const worstLine = {
      ...worst.source,
      statements: worst.count,
      rows: worst.rows,
      milliseconds: Math.round(worst.milliseconds),
      databaseMilliseconds: Math.round(worst.databaseMilliseconds),
    };
    logger.warn(
      `${method} ${route ?? '(no route)'} was slow: ${milliseconds} ms, ` +
        `of which ${worstLine.milliseconds} ms at ${placeName(worst.source)}`,
      {
        event: 'slow-request',
        requestId,
        method,
        route,
        milliseconds,
        statements: total.count,
        databaseMilliseconds: Math.round(total.databaseMilliseconds),
        worstLine,
      },
    );
  });
}
