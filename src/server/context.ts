import type { FastifyInstance, onRequestHookHandler } from 'fastify';
import type { HealthCheck } from '../database/index.ts';
import type { Host } from '../host/index.ts';
import type { Logger } from './logger.ts';
import type { RecentRequest } from './monitoring/index.ts';
import type { RateLimit } from './rate-limits.ts';

export type Mode = 'development' | 'production';

/** Starts some work, and gives the function that stops it and waits for it to end. */
export type BackgroundWork = () => Promise<() => Promise<void>>;

/** What every group of routes is given. */
export interface ServerContext {
  readonly mode: Mode;
  readonly logger: Logger;
  /** The database, the current generation, and notification of reloads. */
  readonly host: Host;
  /** Whether the database answers. */
  readonly healthCheck: HealthCheck;
  /** With their profiles, the newest first. There are none in production. */
  readonly recentRequests: RecentRequest[];
  /** An `onRequest` hook that refuses a request unless it is from an API user who may make it. */
  readonly requireApiUser: onRequestHookHandler;
  /** The rate limit of signed-in users, by the id of their identity. */
  readonly limitUser: RateLimit;
  /** Aborted when shutting down begins. A reply that stays open, such as a stream, must end then. */
  readonly stopping: AbortSignal;
  /** The work starts once the server listens, and is stopped after the last request. */
  readonly inBackground: (work: BackgroundWork) => void;
  /**
   * The URL on which the server listens, without a final slash. It is known once the server is
   * listening.
   */
  readonly url: () => string;
}

/** Each group has a fastify scope to itself, so its hooks, parsers and error handler stay its own. */
export type RouteGroup = (scope: FastifyInstance, context: ServerContext) => void | Promise<void>;
