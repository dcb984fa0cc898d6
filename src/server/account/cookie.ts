import { parseCookie, stringifySetCookie } from 'cookie';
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

function cookie(suffix: string, lifeSeconds?: number) {
  return {
    async read(runtime: Runtime, request: FastifyRequest): Promise<string | undefined> {
      const { cookie: all } = request.headers;
      return all && parseCookie(all)[(await cookieName(runtime, request)) + suffix];
    },

    /** With no value, this deletes the cookie. */
    async write(runtime: Runtime, reply: FastifyReply, value: string | undefined): Promise<void> {
      const { request } = reply;
      const name = (await cookieName(runtime, request)) + suffix;
      const line = stringifySetCookie(name, value ?? '', {
        path: '/',
        httpOnly: true,
        sameSite: 'lax',
        secure: isSecure(request),
        maxAge: value === undefined ? 0 : lifeSeconds,
      });
      reply.header('set-cookie', line);
    },
  };
}

export const sessionCookie = cookie('');

/** The view that a visitor asked for before signing in, kept until they have signed in. */
export const returnToCookie = cookie('-view', 15 * 60);
