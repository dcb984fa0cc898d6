import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Generation } from '../../host/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import {
  actorOf,
  endSession,
  findSession,
  type NewSession,
  identityDatabaseOf,
  startSession,
  type UserActor,
  type UserSession,
} from '../../services/identities/index.ts';
import { sessionCookie } from './cookie.ts';
import { deviceOf } from './device.ts';
import { csrfTokenOf } from './csrf.tsx';
import { accountPaths } from './paths.ts';

export interface SignedInUser extends UserSession {
  readonly actor: UserActor;
  readonly csrfToken: string;
}

interface Options {
  /** For a request that the user did not make, such as a timed refresh: their session may still go idle. */
  readonly passive?: boolean;
}

/** Includes a user whose session still awaits a step of signing in. */
export async function sessionUser(
  runtime: Runtime,
  request: FastifyRequest,
  options?: Options,
): Promise<SignedInUser | undefined> {
  const token = await sessionCookie.read(runtime, request);
  const session = token && (await findSession(runtime, token, options));
  if (!session) return undefined;
  const actor = { requestId: request.id, profile: request.profile, ...actorOf(runtime, session) };
  return { ...session, actor, csrfToken: csrfTokenOf(token) };
}

/** The user who may use the app through this request, at the cost of one query. */
export async function signedInUser(
  runtime: Runtime,
  request: FastifyRequest,
  options?: Options,
): Promise<SignedInUser | undefined> {
  const user = await sessionUser(runtime, request, options);
  return user?.awaits ? undefined : user;
}

/** Gives the browser another session, or none, and ends the one that it had. */
export async function replaceSession(
  runtime: Runtime,
  reply: FastifyReply,
  session: NewSession | undefined,
): Promise<void> {
  const former = await sessionCookie.read(runtime, reply.request);
  if (former) await endSession(identityDatabaseOf(runtime), former);
  await sessionCookie.write(runtime, reply, session?.token);
}

/** Signs the browser in with no password or code, so it is for development alone. False if the grant has gone. */
export async function signInAs(
  { runtime, project }: Generation,
  reply: FastifyReply,
  grantId: string,
): Promise<boolean> {
  const { sessions } = project.settings;
  const session = await startSession(
    identityDatabaseOf(runtime),
    grantId,
    sessions,
    deviceOf(reply.request),
  );
  if (session) await replaceSession(runtime, reply, session);
  return session !== undefined;
}

/** Has the browser load another page in full, even if htmx made the request. */
export function sendTo(reply: FastifyReply, path: string): FastifyReply {
  reply.header('cache-control', 'no-store');
  return reply.request.headers['hx-request']
    ? reply.code(204).header('hx-redirect', path).send()
    : reply.redirect(path, 303);
}

/** The answer to a request that has no `signedInUser`. */
export function sendToSignIn(reply: FastifyReply): FastifyReply {
  const { method, headers } = reply.request;
  const interrupted = method === 'POST' || headers['hx-request'] !== undefined;
  return sendTo(reply, accountPaths.signIn + (interrupted ? '?notice=ended' : ''));
}
