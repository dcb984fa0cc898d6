import type { FastifyReply } from 'fastify';
import { randomUUID } from 'node:crypto';
import { inspect } from 'node:util';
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

/** What the caller may be told of an error. Whatever that leaves out goes to the log. */
export function publicError(error: unknown, logger: Logger): HttpError {
  if (error instanceof HttpError) return error;
  if (isRefusalByFastify(error)) return new HttpError(error.statusCode, error.message);
  // The runtime has logged its own.
  const logId = error instanceof RunFailure ? error.logId : randomUUID();
  if (!(error instanceof RunFailure)) {
    const text = error instanceof Failure ? error.message : inspect(error);
    logger.error(`${text}\n  log id ${logId}`, { logId });
  }
  return new HttpError(500, 'The request failed. The log has the reason, under this id.', {
    logId,
  });
}

export function sendError(reply: FastifyReply, { status, message, details }: HttpError): void {
  void reply.code(status).send({ error: { message, ...details } });
}

function isRefusalByFastify(error: unknown): error is Error & { statusCode: number } {
  if (!(error instanceof Error && 'statusCode' in error)) return false;
  return typeof error.statusCode === 'number' && error.statusCode >= 400 && error.statusCode < 500;
}
