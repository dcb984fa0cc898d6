import { fastify, type FastifyInstance } from 'fastify';
import { setMaxListeners } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { startHealthCheck } from '../database/index.ts';
import type { Host } from '../host/index.ts';
import { expected } from '../model/index.ts';
import type { Settings } from '../project/index.ts';
import { isNavigation, sendErrorPage } from './account/index.ts';
import { shedLoad } from './load-shedding.ts';
import { basicAuthentication } from './basic-authentication.ts';
import { consoleUrl, profilePath } from './console/paths.ts';
import type { BackgroundWork, Mode, RouteGroup, ServerContext } from './context.ts';
import { HttpError, publicError, sendError } from './http-error.ts';
import { type Address, listen } from './listen.ts';
import type { Logger } from './logger.ts';
import { refuseConnection, refuseUrl } from './malformed-requests.ts';
import {
  type Family,
  identifyRequests,
  logRequests,
  logSlowRequests,
  measureRequests,
  processMetrics,
  type RecentRequest,
  recordRequests,
  requestIdOf,
} from './monitoring/index.ts';
import { applyProxyTrust, isAlwaysSecure } from './proxies.ts';
import { rateLimit } from './rate-limits.ts';
import { routeGroups } from './route-groups.ts';
import { addSecurityHeaders, securityHeaders } from './security-headers.ts';

export interface ServerOptions extends Address {
  readonly host: Host;
  readonly mode: Mode;
  readonly logger: Logger;
  /** Whether its metrics are to include those of requests. */
  readonly measured?: boolean;
  readonly groups?: readonly RouteGroup[] | undefined;
  /** Waits out `server.drainSeconds`. A test gives its own, so as not to depend on the time. */
  readonly wait?: ((milliseconds: number) => Promise<void>) | undefined;
}

export interface Server {
  readonly url: string;
  metrics(): Family[];
  /** Takes no new request, lets those under way finish, and then stops the background work. */
  stop(): Promise<void>;
}

/** How long a client may take to send a request's headers. */
const headersSeconds = 20;
/** Beyond the limit on a run, how long shutting down waits for a slow client. */
const graceSeconds = 5;
const idleSweepMilliseconds = 25;

export async function startServer(options: ServerOptions): Promise<Server> {
  const { host, mode, logger, groups = routeGroups, wait = delay } = options;
  const { settings } = host.current().project;
  const server = createFastify(settings, options);
  const healthCheck = startHealthCheck(host.database, (status, reason = '') => {
    if (status === 'up') logger.info('The database is answering again.');
    else if (status === 'read-only') logger.error('The database is read-only, so writes get 503.');
    else logger.error(`The database is out of reach. ${reason}`);
  });
  const { pool } = host.database;
  const stopLockWatch = pool.lockWaits.watch(pool, healthCheck.database.pool, settings.database);
  applyProxyTrust(server, settings, mode, logger);
  identifyRequests(server, logger);
  addSecurityHeaders(server, settings);
  const requestMetrics = options.measured ? measureRequests(server) : () => [];
  let url: string | undefined;
  let recentRequests: RecentRequest[] = [];
  if (mode === 'development') {
    showRequests(server, logger);
    recentRequests = recordRequests(server, {
      logger,
      files: () => host.current().sources.files,
      urlOf: ({ number }) => (url && consoleUrl(url) ? url + profilePath(number) : undefined),
    });
    waitAtBarrier(server, host);
  } else {
    logRequests(server, logger, settings.server.requestLog);
    logSlowRequests(server, logger, settings.server.slowRequestMilliseconds);
    shedLoad(server, host, healthCheck);
  }

  const { apiRequestsPerMinute, userRequestsPerMinute } = settings.limits;
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const background: BackgroundWork[] = [];
  const running: (() => Promise<void>)[] = [];
  const context: ServerContext = {
    mode,
    logger,
    host,
    healthCheck,
    recentRequests,
    requireApiUser: basicAuthentication(host.database, rateLimit(apiRequestsPerMinute)),
    limitUser: rateLimit(userRequestsPerMinute),
    stopping: stopping.signal,
    inBackground: (work) => void background.push(work),
    url: () => expected(url, "the server's address"),
  };

  async function stop(): Promise<void> {
    stopping.abort();
    // A load balancer needs time to see that /ready has begun to fail.
    if (mode === 'production' && url) await wait(settings.server.drainSeconds * 1000);
    await drain(server, host.current().project.settings.limits.runSeconds + graceSeconds);
    for (const end of running.splice(0).reverse()) await end();
    stopLockWatch();
    await healthCheck.stop();
  }

  try {
    for (const group of groups) await server.register(async (scope) => group(scope, context));
    url = await listen(server, options);
    for (const work of background) running.push(await work());
  } catch (error) {
    await stop();
    throw error;
  }
  return {
    url,
    stop,
    metrics: () => [...requestMetrics(), ...processMetrics(host.database, healthCheck)],
  };
}

function createFastify(settings: Settings, { host, mode, logger }: ServerOptions): FastifyInstance {
  const { requestSeconds, runSeconds } = settings.limits;
  const { trustedProxies } = settings.server;
  // Whether a malformed request came over TLS cannot be read from its proxy's headers.
  const headers = securityHeaders(settings)[isAlwaysSecure(settings, mode) ? 'secure' : 'plain'];
  const server = fastify({
    genReqId: requestIdOf,
    trustProxy: trustedProxies.length > 0 && [...trustedProxies],
    requestTimeout: requestSeconds * 1000,
    // For a client that stops reading. A connection is also silent while its request is being run.
    connectionTimeout: mode === 'production' ? (requestSeconds + 2 * runSeconds) * 1000 : 0,
    http: {
      headersTimeout: Math.min(headersSeconds, requestSeconds) * 1000,
      connectionsCheckingInterval: 1000,
    },
    // A request that has reached us on an open connection is served, and the connection then closed.
    return503OnClosing: false,
    frameworkErrors: (_error, _request, reply) => refuseUrl(reply, headers),
    clientErrorHandler: (error, socket) => refuseConnection(error, socket, headers),
  });
  server.setErrorHandler((error, _request, reply) =>
    sendError(reply, publicError(error, logger, reply)),
  );
  server.setNotFoundHandler((request, reply) => {
    const refusal = new HttpError(404, 'Nothing is served at this path.');
    if (isNavigation(request)) void sendErrorPage(host, reply, refusal);
    else sendError(reply, refusal);
  });
  return server;
}

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Leaves a route's successes out of the development log, as for assets and polling. */
    quiet?: boolean;
  }
}

function showRequests(server: FastifyInstance, logger: Logger): void {
  const arrivals = new WeakMap<object, number>();
  server.addHook('onRequest', (request, _reply, done) => {
    arrivals.set(request, performance.now());
    done();
  });
  server.addHook('onResponse', (request, { statusCode }, done) => {
    if (statusCode >= 400 || !request.routeOptions.config.quiet) {
      const now = performance.now();
      const taken = Math.round(now - (arrivals.get(request) ?? now));
      logger.info(`${request.method} ${request.url} ${statusCode} ${taken} ms`);
    }
    done();
  });
}

/** A reply that has begun, such as a stream of events, is no longer waited for. */
function waitAtBarrier(server: FastifyInstance, { barrier }: Host): void {
  server.addHook('onRequest', async (_request, { raw }) => {
    const leave = await barrier.enter(() => !raw.headersSent);
    if (raw.closed) leave();
    else raw.once('close', leave);
  });
}

/** Node closes the connections that are idle now, but not those that become so afterwards. */
async function drain(server: FastifyInstance, seconds: number): Promise<void> {
  const sweep = setInterval(() => server.server.closeIdleConnections(), idleSweepMilliseconds);
  const deadline = setTimeout(() => server.server.closeAllConnections(), seconds * 1000);
  try {
    await server.close();
  } finally {
    clearInterval(sweep);
    clearTimeout(deadline);
  }
}
