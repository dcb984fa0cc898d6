import type { FastifyReply, FastifyRequest } from 'fastify';
import { randomUUID } from 'node:crypto';
import { inspect } from 'node:util';
import { isUnavailable } from '../database/index.ts';
import { Failure } from '../model/index.ts';
import { RunFailure } from '../runtime/index.ts';
import type { Logger } from './logger.ts';

/** A refusal whose message is meant for the caller. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly details: { readonly field?: string; readonly logId?: string } = {},
  ) {
    super(message);
  }
}

const retrySeconds = 2;

export function unavailable(reply: FastifyReply): HttpError {
  void reply.header('retry-after', retrySeconds);
  return new HttpError(
    503,
    'The server is too busy, or cannot reach its database. Try again shortly.',
  );
}

/** What the caller may be told of an error. Whatever that leaves out goes to the log. */
export function publicError(error: unknown, logger: Logger, reply: FastifyReply): HttpError {
  if (error instanceof HttpError) return error;
  if (isRefusalByFastify(error)) return new HttpError(error.statusCode, error.message);
  const requestId = reply.request.id;
  if (error instanceof Error && isUnavailable(error)) {
    logger.warn(`A request could not use the database: ${error.message}`, { requestId });
    return unavailable(reply);
  }
  // The runtime has already logged a `RunFailure`.
  const logId = error instanceof RunFailure ? error.logId : randomUUID();
  if (!(error instanceof RunFailure)) {
    const text = error instanceof Failure ? error.message : inspect(error);
    logger.error(`${text}\n  log id ${logId}`, { logId, requestId });
  }
  return new HttpError(500, 'The request failed. The log has the reason, under this id.', {
    logId,
  });
}

export function sendError(reply: FastifyReply, { status, message, details }: HttpError): void {
  void reply
    .code(status)
    .header('cache-control', 'no-store')
    .send({ error: { message, ...details } });
}

function isRefusalByFastify(error: unknown): error is Error & { statusCode: number } {
  if (!(error instanceof Error && 'statusCode' in error)) return false;
  return typeof error.statusCode === 'number' && error.statusCode >= 400 && error.statusCode < 500;
}

/** A browser that has once been given an API user's password sends it with a form from any site. */
export function refusalOfOtherSites({ headers }: FastifyRequest): HttpError | undefined {
  const site = headers['sec-fetch-site'];
  return site === 'cross-site' || site === 'same-site'
    ? new HttpError(403, "Another site's page may not change data through this API.")
    : undefined;
}
