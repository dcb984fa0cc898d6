/** Decides which proxies are trusted to report a client's address, and whether it used TLS. */
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Settings } from '../project/index.ts';
import type { Mode } from './context.ts';
import type { Logger } from './logger.ts';

declare module 'fastify' {
  interface FastifyInstance {
    isAlwaysSecure: boolean;
  }
}

/** fastify follows the X-Forwarded headers of a trusted proxy, and of nobody else. */
export function isSecure(request: FastifyRequest): boolean {
  return request.server.isAlwaysSecure || request.protocol === 'https';
}

/** Whether users come over TLS, whatever a request says. */
export function isAlwaysSecure({ publicUrl }: Settings, mode: Mode): boolean {
  return mode === 'production' && /^https:/.test(publicUrl ?? '');
}

export function applyProxyTrust(
  server: FastifyInstance,
  settings: Settings,
  mode: Mode,
  logger: Logger,
): void {
  server.decorate('isAlwaysSecure', isAlwaysSecure(settings, mode));
  if (mode !== 'production' || settings.server.trustedProxies.length > 0) return;
  server.server.on('request', function warn({ headers, socket }: FastifyRequest['raw']) {
    if (!headers['x-forwarded-for'] && !headers['x-forwarded-proto']) return;
    server.server.off('request', warn);
    logger.warn(
      `${socket.remoteAddress ?? 'A client'} looks like a proxy. If it is yours, list it in server.trustedProxies: until then, all its users share one limit on signing in.`,
    );
  });
}
