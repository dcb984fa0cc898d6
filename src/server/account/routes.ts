import type { FastifyReply, FastifyRequest } from 'fastify';
import {
  checkPolicy,
  identityDatabaseOf,
  nationalUsersWarning,
  type Step,
} from '../../services/identities/index.ts';
import { refusalOf } from '../console/access.ts';
import { consoleUrl, paths as consolePaths } from '../console/paths.ts';
import type { RouteGroup } from '../context.ts';
import { acceptOnlyForms } from '../forms.ts';
import { publicError } from '../http-error.ts';
import { showCode, submitCode } from './second-factor-code.tsx';
import { showEnrolment, submitEnrolment } from './enrolment.tsx';
import {
  type AccountRequest,
  accountRequestOf,
  type SignedInRequest,
  withUser,
} from './account-request.tsx';
import { signInAdvice } from './sign-in-advice.ts';
import { csrfField, isSameOrigin, passesCsrf } from './csrf.tsx';
import { showForgotten, showReset, submitForgotten, submitReset } from './forgotten-password.tsx';
import { showNewPassword, submitNewPassword } from './new-password.tsx';
import { accountPaths, firstPage } from './paths.ts';
import { sendErrorPage, sendErrorMessage } from './error-page.tsx';
import { profileSections, showProfile, submitSection } from './profile/page.tsx';
import { showSignIn, signOut, submitSignIn, switchRole } from './sign-in.tsx';
import { sendTo, sendToSignIn, sessionUser } from './signed-in.ts';

const formBytes = 16_384;

type Handler<Given> = (account: Given) => FastifyReply | Promise<FastifyReply>;

export const accountRoutes: RouteGroup = async (
  scope,
  { host, mode, logger, inBackground, url },
) => {
  function keys() {
    const { root, environment } = host.current().project;
    return { root, environment, production: mode === 'production' };
  }
  const { runtime, project } = host.current();
  await checkPolicy(runtime, project.settings.signIn, keys());
  const warning = await nationalUsersWarning(
    identityDatabaseOf(runtime),
    runtime.settings.countryCode,
  );
  if (warning) logger.warn(warning);

  function refuseForgery(account: AccountRequest) {
    const { request } = account.reply.code(403);
    logger.warn(
      `Refused a form for ${request.routeOptions.url ?? ''} that did not come from this session's page.`,
      { requestId: request.id, address: request.ip },
    );
    return sendErrorMessage(account, 'stale');
  }

  const publicRoute =
    (handler: Handler<AccountRequest>) => (request: FastifyRequest, reply: FastifyReply) => {
      const hasConsole = mode === 'development' && refusalOf(request) === undefined;
      const consoleSignInPath = hasConsole ? consolePaths.signIn : undefined;
      const account = { consoleSignInPath, ...accountRequestOf(host, reply) };
      return request.method === 'POST' && !isSameOrigin(request)
        ? refuseForgery(account)
        : handler(account);
    };

  /**
   * Serves sessions that await one of these steps, where `null` means no step. Any other session is
   * redirected to its `firstPage`.
   */
  const userRoute = (steps: readonly (Step | null)[] | 'any', handler: Handler<SignedInRequest>) =>
    publicRoute(async (account) => {
      const { runtime, reply, field } = account;
      const { request } = reply;
      const user = await sessionUser(runtime, request);
      if (!user) return sendToSignIn(reply);
      if (steps !== 'any' && !steps.includes(user.awaits)) return sendTo(reply, firstPage(user));
      const signedIn = withUser(account, user, keys());
      const isForged = request.method === 'POST' && !passesCsrf(request, user, field(csrfField));
      return isForged ? refuseForgery(signedIn) : handler(signedIn);
    });

  acceptOnlyForms(scope, formBytes);
  scope.setErrorHandler((error, _request, reply) =>
    sendErrorPage(host, reply, publicError(error, logger, reply)),
  );

  scope.get(accountPaths.signIn, publicRoute(showSignIn));
  scope.post(accountPaths.signIn, publicRoute(submitSignIn));
  scope.get(accountPaths.forgotten, publicRoute(showForgotten));
  scope.post(accountPaths.forgotten, publicRoute(submitForgotten));
  scope.get(accountPaths.reset, publicRoute(showReset));
  scope.post(accountPaths.reset, publicRoute(submitReset));
  scope.get(accountPaths.code, userRoute(['second-factor'], showCode));
  scope.post(accountPaths.code, userRoute(['second-factor'], submitCode));
  scope.get(accountPaths.newPassword, userRoute(['new-password'], showNewPassword));
  scope.post(accountPaths.newPassword, userRoute(['new-password'], submitNewPassword));
  scope.get(accountPaths.enrolment, userRoute(['enrolment', null], showEnrolment));
  scope.post(accountPaths.enrolment, userRoute(['enrolment', null], submitEnrolment));
  scope.post(accountPaths.signOut, userRoute('any', signOut));
  scope.post(accountPaths.role, userRoute([null], switchRole));
  for (const section of profileSections) {
    const submit = (account: SignedInRequest) => submitSection(account, section);
    scope.post(section.path, userRoute([null], submit));
    // A form that was refused leaves its own path in the address bar.
    scope.get(section.path, userRoute([null], showProfile));
  }

  if (mode !== 'development') return;
  inBackground(async () => {
    const advice = await signInAdvice(host.current().runtime, consoleUrl(url(), 'signIn'));
    if (advice) logger.info(advice);
    return () => Promise.resolve();
  });
};
