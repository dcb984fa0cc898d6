/** What the routes that Africa's Talking calls have in common. */
import type { FastifyInstance } from 'fastify';
import { createHash, timingSafeEqual } from 'node:crypto';
import { memberOf } from '../../services/providers/index.ts';
import type { ServerContext } from '../context.ts';
import { HttpError } from '../http-error.ts';

const tokenVariable = 'AFRICASTALKING_CALLBACK_TOKEN';
const shortestToken = 16;

const digest = (text: string) => createHash('sha256').update(text).digest();

/** Africa's Talking neither signs its calls nor sends credentials, so the secret is in the URL. */
export function requireCallbackToken(
  scope: FastifyInstance,
  { host, logger }: ServerContext,
): void {
  scope.addHook('onRequest', ({ query }, _reply, done) => {
    const token = host.current().project.environment[tokenVariable] ?? '';
    const given = memberOf(query, 'token');
    const isSet = token.length >= shortestToken;
    if (!isSet)
      logger.warn(
        `Calls from Africa's Talking are refused until ${tokenVariable} has at least ${shortestToken} characters.`,
      );
    const isRight =
      isSet && typeof given === 'string' && timingSafeEqual(digest(given), digest(token));
    done(isRight ? undefined : new HttpError(401, 'The token is missing or wrong.'));
  });
}
