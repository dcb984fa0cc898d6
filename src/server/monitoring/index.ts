/** What an operator sees of a server: request ids, the log of requests, profiles, and metrics for Prometheus. */
export type { Family } from './exposition.ts';
export { serveMetrics } from './metrics-server.ts';
export { processMetrics } from './process-metrics.ts';
export {
  manyStatementsAdvice,
  type RecentRequest,
  recordRequests,
  runsManyStatements,
} from './recent-requests.ts';
export { identifyRequests, logRequests, requestIdOf } from './request-log.ts';
export { measureRequests } from './request-metrics.ts';
export { hasSource, logSlowRequests } from './request-profiles.ts';
