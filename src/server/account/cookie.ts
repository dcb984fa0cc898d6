import { fastifyCookie } from '@fastify/cookie';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Database } from '../../database/index.ts';
import { expected } from '../../model/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import { installationId } from '../../services/identities/index.ts';
import { isSecure } from '../proxies.ts';

const installations = new WeakMap<Database, string>();

/**
 * Browsers share cookies between the ports of a host, so the name tells one app from another. It
 * comes from the database, because every process that serves one app must agree on it.
 */
async function cookieName(runtime: Runtime, request: FastifyRequest): Promise<string> {
  const { database } = runtime;
  const id =
    installations.get(database) ?? expected(await installationId(runtime), 'an installation');
  installations.set(database, id);
  return `${isSecure(request) ? '__Host-' : ''}helium-${id.slice(0, 8)}`;
}

export async function readToken(
  runtime: Runtime,
  request: FastifyRequest,
): Promise<string | undefined> {
  const { cookie } = request.headers;
  return cookie && fastifyCookie.parse(cookie)[await cookieName(runtime, request)];
}

/** With no token, has the browser forget the cookie. */
export async function writeToken(
  runtime: Runtime,
  reply: FastifyReply,
  token: string | undefined,
): Promise<void> {
  const { request } = reply;
  const cookie = fastifyCookie.serialize(await cookieName(runtime, request), token ?? '', {
    path: '/',
    httpOnly: true,
    sameSite: 'lax',
    secure: isSecure(request),
    maxAge: token === undefined ? 0 : undefined,
  });
  reply.header('set-cookie', cookie);
}
