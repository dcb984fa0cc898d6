import { canServe } from '../database/index.ts';
import { deploymentOf } from '../host/index.ts';
import type { RouteGroup } from './context.ts';

const freshMilliseconds = 1000;

export const health: RouteGroup = (scope, { host, healthCheck, stopping }) => {
  const options = { config: { independent: true, quiet: true } };
  let schemaCheck: { until: number; readonly fits: Promise<boolean> } | undefined;

  /** Anyone may ask, so they all share one look at the database. */
  function schemaFits(): Promise<boolean> {
    if (schemaCheck && performance.now() < schemaCheck.until) return schemaCheck.fits;
    const generation = host.current();
    const deployment = deploymentOf(generation, generation.project.settings);
    const fits = canServe(healthCheck.database, deployment)
      .catch(() => false)
      .finally(() => (check.until = performance.now() + freshMilliseconds));
    const check = (schemaCheck = { until: Infinity, fits });
    return fits;
  }

  async function reasonNotReady() {
    if (stopping.aborted) return 'stopping';
    if (healthCheck.status() !== 'up') return 'database';
    return (await schemaFits()) ? undefined : 'schema';
  }

  // It asks nothing of the database, whose outage no restart would mend.
  scope.get('/health', options, (_request, reply) =>
    reply.header('cache-control', 'no-store').send({ ok: true }),
  );

  scope.get('/ready', options, async (_request, reply) => {
    const reason = await reasonNotReady();
    void reply.code(reason ? 503 : 200).header('cache-control', 'no-store');
    return { ok: !reason, reason };
  });
};
