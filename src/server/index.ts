/** Serves an app over HTTP. route-groups.ts lists what is served. */
export type { Mode, RouteGroup, ServerContext } from './context.ts';
export { logEntry, type Logger, loggerTo } from './logger.ts';
export { type Server, startServer } from './server.ts';
