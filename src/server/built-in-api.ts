import { listSchedules } from '../services/schedules/index.ts';
import type { RouteGroup } from './context.ts';

/** What every app tells an API user about itself. */
export const builtInApi: RouteGroup = (scope, { host, requireApiUser }) => {
  scope.addHook('onRequest', (_request, reply, done) => {
    void reply.header('cache-control', 'no-store');
    done();
  });
  scope.get('/built-in/scheduled-functions', { onRequest: requireApiUser }, () =>
    listSchedules(host.current().runtime).map(({ name, ...rest }) => ({
      qualifiedName: name,
      ...rest,
    })),
  );
};
