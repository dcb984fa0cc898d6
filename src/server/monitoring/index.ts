/** What an operator sees of a server: request ids, the log of requests, and metrics for Prometheus. */
export type { Family } from './exposition.ts';
export { serveMetrics } from './metrics-server.ts';
export { processMetrics } from './process-metrics.ts';
export { identifyRequests, logRequests, requestIdOf } from './request-log.ts';
export { measureRequests } from './request-metrics.ts';
