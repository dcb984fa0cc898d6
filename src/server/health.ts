import type { RouteGroup } from './context.ts';

/** Says that the process is answering. It asks nothing of the database, whose outage no restart would mend. */
export const health: RouteGroup = (scope) => {
  scope.get('/health', (_request, reply) =>
    reply.header('cache-control', 'no-store').send({ ok: true }),
  );
};
