import type { FastifyInstance } from 'fastify';
import { isSecure } from '../proxies.ts';

const directives = {
  'default-src': ["'none'"],
  'script-src': ["'self'"],
  'style-src': ["'self'"],
  'img-src': ["'self'", 'data:'],
  'connect-src': ["'self'"],
  'frame-src': ["'self'"],
  'form-action': ["'self'"],
  'base-uri': ["'none'"],
  'frame-ancestors': ["'none'"],
};

/** With more sources for a page that needs them, such as a map's tile server among its images. */
export function contentSecurityPolicy(
  more: Readonly<Record<string, readonly string[] | undefined>> = {},
): string {
  return Object.entries(directives)
    .map(([name, sources]) => [name, ...sources, ...(more[name] ?? [])].join(' '))
    .join('; ');
}

/** They are set before any route runs, so a route may replace one. */
export function addSecurityHeaders(server: FastifyInstance): void {
  const headers = {
    'content-security-policy': contentSecurityPolicy(),
    'x-content-type-options': 'nosniff',
    'referrer-policy': 'same-origin',
  };
  server.addHook('onRequest', (request, reply, done) => {
    reply.headers(headers);
    if (isSecure(request)) reply.header('strict-transport-security', 'max-age=31536000');
    done();
  });
}
