import { fastify, type FastifyInstance } from 'fastify';
import { setMaxListeners } from 'node:events';
import type { Host } from '../host/index.ts';
import { expected } from '../model/index.ts';
import { addSecurityHeaders } from './account/security-headers.ts';
import { basicAuthentication } from './basic-authentication.ts';
import type { BackgroundWork, Mode, RouteGroup, ServerContext } from './context.ts';
import { HttpError, publicError, sendError } from './http-error.ts';
import { type Address, listen } from './listening.ts';
import type { Logger } from './logger.ts';
import { routeGroups } from './route-groups.ts';

export interface ServerOptions extends Address {
  readonly host: Host;
  readonly mode: Mode;
  readonly logger: Logger;
  readonly groups?: readonly RouteGroup[] | undefined;
}

export interface Server {
  readonly url: string;
  /** Takes no new request, lets those under way finish, and then stops the background work. */
  stop(): Promise<void>;
}

/** How long a client may take to send its whole request. */
const requestMilliseconds = 300_000;
/** Beyond the limit on a run, how long shutting down waits for a slow client. */
const graceSeconds = 5;
const idleSweepMilliseconds = 25;

export async function startServer(options: ServerOptions): Promise<Server> {
  const { host, mode, logger, groups = routeGroups } = options;
  const server = createFastify(logger);
  addSecurityHeaders(server);
  if (mode === 'development') {
    logRequests(server, logger);
    waitAtGate(server, host);
  }

  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const background: BackgroundWork[] = [];
  const running: (() => Promise<void>)[] = [];
  let url: string | undefined;
  const context: ServerContext = {
    mode,
    logger,
    host,
    requireApiUser: basicAuthentication(host.database),
    stopping: stopping.signal,
    inBackground: (work) => void background.push(work),
    url: () => expected(url, "the server's address"),
  };

  async function stop(): Promise<void> {
    stopping.abort();
    await drain(server, host.current().project.settings.limits.runSeconds + graceSeconds);
    for (const end of running.splice(0).reverse()) await end();
  }

  try {
    for (const group of groups) await server.register(async (scope) => group(scope, context));
    url = await listen(server, options);
    for (const work of background) running.push(await work());
  } catch (error) {
    await stop();
    throw error;
  }
  return { url, stop };
}

function createFastify(logger: Logger): FastifyInstance {
  const server = fastify({
    requestTimeout: requestMilliseconds,
    // A request that has reached us on an open connection is served, and the connection then closed.
    return503OnClosing: false,
    frameworkErrors: (_error, _request, reply) =>
      sendError(reply, new HttpError(400, 'The URL is not valid.')),
  });
  server.setErrorHandler((error, _request, reply) => sendError(reply, publicError(error, logger)));
  server.setNotFoundHandler((_request, reply) =>
    sendError(reply, new HttpError(404, 'Nothing is served at this path.')),
  );
  return server;
}

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Leaves a route's successes out of the development log, as for assets and polling. */
    quiet?: boolean;
  }
}

function logRequests(server: FastifyInstance, logger: Logger): void {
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
function waitAtGate(server: FastifyInstance, { gate }: Host): void {
  server.addHook('onRequest', async (_request, { raw }) => {
    const leave = await gate.enter(() => !raw.headersSent);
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
