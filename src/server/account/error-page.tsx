import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Host } from '../../host/index.ts';
import type { HttpError } from '../http-error.ts';
import { Button, Fact } from '../ui/index.ts';
import { type AccountRequest, accountRequestOf, sendPanel } from './account-request.tsx';

export function sendErrorMessage(
  account: AccountRequest,
  problem: 'stale' | 'failed' | 'hasty' | 'missing',
  logId?: string,
) {
  const { translate, settings } = account;
  return sendPanel(account, {
    title: translate(`account.${problem}_title`),
    description: translate(`account.${problem}`),
    content: (
      <>
        {logId && <Fact label={translate('account.reference')}>{logId}</Fact>}
        <Button href="/">{translate('account.back', { app: settings.name })}</Button>
      </>
    ),
  });
}

/**
 * Whether a browser will show the reply as a whole page. htmx would swap it in over what the user
 * has typed.
 */
export function isNavigation({ headers }: FastifyRequest): boolean {
  return headers.accept?.includes('text/html') === true && !headers['hx-request'];
}

/** It needs no database, and no signed-in user. */
export function sendErrorPage(host: Host, reply: FastifyReply, { status, details }: HttpError) {
  const problem = status === 404 ? 'missing' : status === 429 ? 'hasty' : 'failed';
  return sendErrorMessage(accountRequestOf(host, reply.code(status)), problem, details.logId);
}
