import type { FastifyInstance } from 'fastify';
import type { Family, Sample } from './exposition.ts';
import { routeOf } from './request-log.ts';

const bucketSeconds = [0.005, 0.025, 0.1, 0.25, 1, 5, 30, Infinity];

interface Tally {
  readonly method: string;
  readonly route: string;
  readonly byStatus: Map<number, number>;
  readonly buckets: { readonly bound: number; count: number }[];
  seconds: number;
}

/** No label holds anything that a client can make up, so the number of series is bounded. */
export function measureRequests(server: FastifyInstance): () => Family[] {
  const tallies = new Map<string, Tally>();

  function tallyOf(method: string, route: string): Tally {
    const key = `${method} ${route}`;
    let tally = tallies.get(key);
    if (!tally) {
      const buckets = bucketSeconds.map((bound) => ({ bound, count: 0 }));
      tallies.set(key, (tally = { method, route, byStatus: new Map(), buckets, seconds: 0 }));
    }
    return tally;
  }

  server.addHook('onResponse', (request, { statusCode, elapsedTime }, done) => {
    const route = routeOf(request);
    const tally = route === undefined ? tallyOf('', '') : tallyOf(request.method, route);
    const seconds = elapsedTime / 1000;
    tally.byStatus.set(statusCode, (tally.byStatus.get(statusCode) ?? 0) + 1);
    tally.seconds += seconds;
    for (const bucket of tally.buckets) if (seconds <= bucket.bound) bucket.count++;
    done();
  });

  return () => [
    {
      name: 'helium_http_requests_total',
      type: 'counter',
      help: 'Requests that have been answered.',
      samples: [...tallies.values()].flatMap(counts),
    },
    {
      name: 'helium_http_request_duration_seconds',
      type: 'histogram',
      help: 'From the arrival of a request to the end of its reply.',
      samples: [...tallies.values()].flatMap(durations),
    },
  ];
}

function counts({ method, route, byStatus }: Tally): Sample[] {
  return [...byStatus].map(([status, value]) => ({
    labels: { method, route, status: String(status) },
    value,
  }));
}

function durations({ method, route, buckets, seconds }: Tally): Sample[] {
  const labels = { method, route };
  return [
    ...buckets.map(({ bound, count }) => ({
      suffix: '_bucket',
      labels: { ...labels, le: bound === Infinity ? '+Inf' : String(bound) },
      value: count,
    })),
    { suffix: '_sum', labels, value: seconds },
    { suffix: '_count', labels, value: buckets.at(-1)?.count ?? 0 },
  ];
}
