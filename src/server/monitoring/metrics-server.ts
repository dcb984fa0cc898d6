/** Metrics have a port of their own, so that no proxy in front of the app can expose them by mistake. */
import { fastify } from 'fastify';
import { setTimeout as delay } from 'node:timers/promises';
import type { Database } from '../../database/index.ts';
import { countInbox } from '../../services/messaging/inbox.ts';
import { countFaults } from '../../services/providers/faults.ts';
import { countJobs } from '../../services/queue/store.ts';
import { type Address, listen } from '../listen.ts';
import { exposition, type Family, measure } from './exposition.ts';

const timeoutMilliseconds = 2000;

export async function serveMetrics(
  address: Address,
  database: Database,
  collect: () => Promise<readonly Family[]>,
): Promise<{ readonly url: string; stop(): Promise<void> }> {
  const server = fastify({ forceCloseConnections: true });
  server.get('/metrics', async (_request, reply) => {
    const families = await Promise.all([collect(), storedMetrics(database)]);
    return reply.type('text/plain; version=0.0.4; charset=utf-8').send(exposition(families.flat()));
  });
  const url = await listen(server, address, 'metrics-');
  return { url: `${url}/metrics`, stop: () => server.close() };
}

/** The other metrics matter most when the database is in trouble, so they do not wait for it. */
async function storedMetrics(database: Database): Promise<Family[]> {
  const families = [
    countJobs(database).then((counts) =>
      measure('helium_jobs', 'Jobs in the queue that all servers share.', counts),
    ),
    countFaults(database).then((counts) =>
      measure(
        'helium_provider_faults',
        'Work that needs the operator, as the log explains.',
        counts,
        'service',
      ),
    ),
    countInbox(database).then((counts) =>
      measure('helium_inbound_sms', 'Inbound SMS whose function has failed.', counts),
    ),
  ];
  const timeout = delay(timeoutMilliseconds, [], { ref: false });
  const answers = families.map((family) => Promise.race([family.catch(() => []), timeout]));
  return (await Promise.all(answers)).flat();
}
