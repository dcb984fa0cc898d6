import { performance } from 'node:perf_hooks';
import type { Database, HealthCheck } from '../../database/index.ts';
import { type Family, measure } from './exposition.ts';

export function processMetrics({ pool }: Database, healthCheck: HealthCheck): Family[] {
  const { user, system } = process.cpuUsage();
  const connections = { busy: pool.totalCount - pool.idleCount, idle: pool.idleCount };
  const busySeconds = performance.eventLoopUtilization().active / 1000;
  return [
    measure(
      'helium_database_up',
      'Whether the database answers.',
      Number(healthCheck.isReachable()),
    ),
    measure('helium_database_connections', 'Connections of the pool for requests.', connections),
    measure('helium_database_waiting', 'Those who wait for a connection.', pool.waitingCount),
    measure('helium_event_loop_busy_seconds_total', 'Time spent running JavaScript.', busySeconds),
    measure('process_cpu_seconds_total', 'Processor time, user and system.', (user + system) / 1e6),
    measure('process_resident_memory_bytes', 'Memory in use.', process.memoryUsage.rss()),
    measure('process_start_time_seconds', 'When it started.', performance.timeOrigin / 1000),
  ];
}
