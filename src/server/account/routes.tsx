import type { FastifyReply, FastifyRequest } from 'fastify';
import { consoleUrl } from '../console/paths.ts';
import type { RouteGroup } from '../context.ts';
import { publicError } from '../http-error.ts';
import { type Exchange, exchangeOf, type UserExchange, withUser } from './exchange.tsx';
import { signInAdvice } from './first-start.ts';
import { csrfField, isSameOrigin, passesCsrf } from './forgery.tsx';
import { showForgotten, showReset, submitForgotten, submitReset } from './forgotten-password.tsx';
import { showNewPassword, submitNewPassword } from './new-password.tsx';
import { accountPaths } from './paths.ts';
import { sendErrorPage, sendProblem } from './problem-page.tsx';
import { showProfile } from './profile-page.tsx';
import { submitDetails, submitEmail, submitPassword } from './profile.ts';
import { showSignIn, signOut, submitSignIn, switchRole } from './sign-in.tsx';
import { sendTo, sendToSignIn, sessionUser } from './signed-in.ts';

const formBytes = 16_384;

type Answer<Given> = (exchange: Given) => FastifyReply | Promise<FastifyReply>;

export const accountRoutes: RouteGroup = (scope, { host, mode, logger, inBackground, url }) => {
  function refuseForgery(exchange: Exchange) {
    const { request } = exchange.reply.code(403);
    logger.warn(
      `Refused a form for ${request.routeOptions.url ?? ''} that did not come from this session's page.`,
      { requestId: request.id, address: request.ip },
    );
    return sendProblem(exchange, 'stale');
  }

  const anyone = (answer: Answer<Exchange>) => (request: FastifyRequest, reply: FastifyReply) => {
    const exchange = exchangeOf(host, reply);
    return request.method === 'POST' && !isSameOrigin(request)
      ? refuseForgery(exchange)
      : answer(exchange);
  };

  /** A user who must replace their password sees only the page for that, and nobody else sees it. */
  const users = (stage: 'new-password' | 'admitted' | 'any', answer: Answer<UserExchange>) =>
    anyone(async (exchange) => {
      const { runtime, reply, field } = exchange;
      const { request } = reply;
      const user = await sessionUser(runtime, request);
      if (!user) return sendToSignIn(reply);
      if (stage === 'admitted' && user.mustResetPassword)
        return sendTo(reply, accountPaths.newPassword);
      if (stage === 'new-password' && !user.mustResetPassword) return sendTo(reply, '/');
      const theirs = withUser(exchange, user);
      const isForged = request.method === 'POST' && !passesCsrf(request, user, field(csrfField));
      return isForged ? refuseForgery(theirs) : answer(theirs);
    });

  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser(
    'application/x-www-form-urlencoded',
    { parseAs: 'string', bodyLimit: formBytes },
    (_request, body, done) => done(null, new URLSearchParams(String(body))),
  );
  scope.setErrorHandler((error, _request, reply) =>
    sendErrorPage(host, reply, publicError(error, logger, reply)),
  );

  scope.get(accountPaths.signIn, anyone(showSignIn));
  scope.post(accountPaths.signIn, anyone(submitSignIn));
  scope.get(accountPaths.forgotten, anyone(showForgotten));
  scope.post(accountPaths.forgotten, anyone(submitForgotten));
  scope.get(accountPaths.reset, anyone(showReset));
  scope.post(accountPaths.reset, anyone(submitReset));
  scope.get(accountPaths.newPassword, users('new-password', showNewPassword));
  scope.post(accountPaths.newPassword, users('new-password', submitNewPassword));
  scope.post(accountPaths.signOut, users('any', signOut));
  scope.post(accountPaths.role, users('admitted', switchRole));
  scope.post(accountPaths.profile, users('admitted', submitDetails));
  scope.post(accountPaths.password, users('admitted', submitPassword));
  scope.post(accountPaths.email, users('admitted', submitEmail));
  // A form that was refused leaves its own path in the address bar.
  for (const path of [accountPaths.profile, accountPaths.password, accountPaths.email]) {
    scope.get(path, users('admitted', showProfile));
  }

  if (mode !== 'development') return;
  inBackground(async () => {
    const advice = await signInAdvice(host.current().runtime, consoleUrl(url(), 'signIn'));
    if (advice) logger.info(advice);
    return () => Promise.resolve();
  });
};
