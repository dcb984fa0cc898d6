import type { FastifyInstance } from 'fastify';
import type { HealthCheck } from '../database/index.ts';
import type { Host } from '../host/index.ts';
import { unavailable } from './http-error.ts';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The route is served even while the database is overloaded or unreachable. */
    independent?: boolean;
  }
}

/**
 * Rejects a request on arrival if it could only wait for the database and then fail. Such a request
 * has had no effect.
 */
export function shedLoad(server: FastifyInstance, host: Host, healthCheck: HealthCheck): void {
  const { pool } = host.database;
  const { maxWaiting } = host.current().project.settings.database;
  server.addHook('onRequest', (request, reply, done) => {
    const isHealthy = pool.waitingCount < maxWaiting && healthCheck.isReachable();
    done(isHealthy || request.routeOptions.config.independent ? undefined : unavailable(reply));
  });
}
