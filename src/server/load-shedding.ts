import type { FastifyInstance } from 'fastify';
import type { HealthCheck } from '../database/index.ts';
import type { Host } from '../host/index.ts';
import { unavailable } from './http-error.ts';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The route is served however the database is doing. */
    independent?: boolean;
  }
}

/** Refuses at the door what could only wait and then fail. It has then had no effect. */
export function shedLoad(server: FastifyInstance, host: Host, healthCheck: HealthCheck): void {
  const { pool } = host.database;
  const { maxWaiting } = host.current().project.settings.database;
  server.addHook('onRequest', (request, reply, done) => {
    const isWell = pool.waitingCount < maxWaiting && healthCheck.isReachable();
    done(isWell || request.routeOptions.config.independent ? undefined : unavailable(reply));
  });
}
