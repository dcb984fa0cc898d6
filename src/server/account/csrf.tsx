/**
 * Two defences against cross-site request forgery: a check of the request's origin, and a token.
 */
import type { FastifyRequest } from 'fastify';
import { createHmac, timingSafeEqual } from 'node:crypto';

export const csrfField = '_csrf';
const csrfHeader = 'x-csrf-token';

export function csrfTokenOf(sessionToken: string): string {
  return createHmac('sha256', sessionToken).update('csrf').digest('base64url');
}

/** A request with neither header is not from a browser, and so has no cookies but its own. */
export function isSameOrigin({ headers, host }: FastifyRequest): boolean {
  const site = headers['sec-fetch-site'];
  if (site !== undefined) return site === 'same-origin' || site === 'none';
  return headers.origin === undefined || URL.parse(headers.origin)?.host === host;
}

interface TokenHolder {
  readonly csrfToken: string;
}

/** For any request that changes something. The token is in the header, or else `given` from the form. */
export function passesCsrf(request: FastifyRequest, user: TokenHolder, given?: unknown): boolean {
  const token = request.headers[csrfHeader] ?? given;
  if (typeof token !== 'string' || !isSameOrigin(request)) return false;
  const [sent, wanted] = [Buffer.from(token), Buffer.from(user.csrfToken)];
  return sent.length === wanted.length && timingSafeEqual(sent, wanted);
}

export function CsrfInput({ user }: { readonly user: TokenHolder }) {
  return <input type="hidden" name={csrfField} value={user.csrfToken} />;
}
