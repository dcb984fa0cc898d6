import type { FastifyInstance } from 'fastify';
import type { Settings } from '../project/index.ts';
import { isSecure } from './proxies.ts';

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

/** What every reply has, over plain HTTP and over TLS. */
export function securityHeaders({ server: { hstsSubdomains } }: Settings) {
  const plain = {
    'content-security-policy': contentSecurityPolicy(),
    'x-content-type-options': 'nosniff',
    'referrer-policy': 'same-origin',
  };
  const hsts = `max-age=31536000${hstsSubdomains ? '; includeSubDomains' : ''}`;
  return { plain, secure: { ...plain, 'strict-transport-security': hsts } };
}

/** They are set before any route runs, so a route may replace one. */
export function addSecurityHeaders(server: FastifyInstance, settings: Settings): void {
  const { plain, secure } = securityHeaders(settings);
  server.addHook('onRequest', (request, reply, done) => {
    void reply.headers(isSecure(request) ? secure : plain);
    done();
  });
}
