import type { FastifyInstance } from 'fastify';
import type { Family, Sample } from './exposition.ts';
import { routeOf } from './request-log.ts';

const bucketSeconds = [0.005, 0.025, 0.1, 0.25, 1, 5, 30, Infinity];

interface RouteStatistics {
  readonly method: string;
  readonly route: string;
  readonly byStatus: Map<number, number>;
  readonly buckets: { readonly bound: number; count: number }[];
  seconds: number;
}

/** No label holds anything that a client can make up, so the number of series is bounded. */
export function measureRequests(server: FastifyInstance): () => Family[] {
  const byRoute = new Map<string, RouteStatistics>();

  function statisticsOf(method: string, route: string): RouteStatistics {
    const key = `${method} ${route}`;
    let statistics = byRoute.get(key);
    if (!statistics) {
      const buckets = bucketSeconds.map((bound) => ({ bound, count: 0 }));
      byRoute.set(key, (statistics = { method, route, byStatus: new Map(), buckets, seconds: 0 }));
    }
    return statistics;
  }

  server.addHook('onResponse', (request, { statusCode, elapsedTime }, done) => {
    const route = routeOf(request);
    const statistics =
      route === undefined ? statisticsOf('', '') : statisticsOf(request.method, route);
    const seconds = elapsedTime / 1000;
    statistics.byStatus.set(statusCode, (statistics.byStatus.get(statusCode) ?? 0) + 1);
    statistics.seconds += seconds;
    for (const bucket of statistics.buckets) if (seconds <= bucket.bound) bucket.count++;
    done();
  });

  return () => [
    {
      name: 'helium_http_requests_total',
      type: 'counter',
      help: 'Requests that have been answered.',
      samples: [...byRoute.values()].flatMap(counts),
    },
    {
      name: 'helium_http_request_duration_seconds',
      type: 'histogram',
      help: 'From the arrival of a request to the end of its reply.',
      samples: [...byRoute.values()].flatMap(durations),
    },
  ];
}

function counts({ method, route, byStatus }: RouteStatistics): Sample[] {
  return [...byStatus].map(([status, value]) => ({
    labels: { method, route, status: String(status) },
    value,
  }));
}

function durations({ method, route, buckets, seconds }: RouteStatistics): Sample[] {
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
