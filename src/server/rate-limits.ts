/**
 * Limits on requests a minute. They are counted in each process, since counting them in the
 * database would add to its load.
 */
import type { FastifyInstance, FastifyReply } from 'fastify';
import { networkOf } from '../services/identities/throttle.ts';
import { HttpError } from './http-error.ts';

const minute = 60_000;
const maxKeys = 100_000;
const failedAttemptsPerMinute = 30;

/** Counts by key. All the counts start again together, a minute after the first. */
class FixedWindowCounter {
  private readonly counts = new Map<string, number>();
  private until = 0;

  constructor(
    private readonly limit: number,
    private readonly message: string,
  ) {}

  /** The error for a key that has reached the limit. */
  refusalOf(key: string, reply: FastifyReply): HttpError | undefined {
    const now = performance.now();
    if (now >= this.until) this.counts.clear();
    if ((this.counts.get(key) ?? 0) < this.limit) return undefined;
    void reply.header('retry-after', Math.ceil((this.until - now) / 1000));
    return new HttpError(429, this.message);
  }

  add(key: string): void {
    if (this.counts.size === 0) this.until = performance.now() + minute;
    const count = this.counts.get(key) ?? 0;
    if (count > 0 || this.counts.size < maxKeys) this.counts.set(key, count + 1);
  }
}

/** Counts a known caller's request, or gives the refusal if it is one too many. */
export type RateLimit = (caller: string, reply: FastifyReply) => HttpError | undefined;

export function rateLimit(perMinute: number | undefined): RateLimit {
  if (perMinute === undefined) return () => undefined;
  const counter = new FixedWindowCounter(
    perMinute,
    `A caller may make ${perMinute} requests a minute.`,
  );
  return (caller, reply) => {
    const refusal = counter.refusalOf(caller, reply);
    if (!refusal) counter.add(caller);
    return refusal;
  };
}

/** Wrong credentials, by the network that they come from. */
export function failedAttemptCounter() {
  const counter = new FixedWindowCounter(
    failedAttemptsPerMinute,
    'Too many wrong credentials have come from this address.',
  );
  return {
    refusalOf: (reply: FastifyReply) => counter.refusalOf(networkOf(reply.request.ip), reply),
    add: (address: string) => counter.add(networkOf(address)),
  };
}

/** For routes that check a secret themselves, and answer 401 to a wrong one. Call it before their hooks are added. */
export function limitFailedAttempts(scope: FastifyInstance): void {
  const failedAttempts = failedAttemptCounter();
  scope.addHook('onRequest', (_request, reply, done) => done(failedAttempts.refusalOf(reply)));
  scope.addHook('onError', ({ ip }, _reply, error, done) => {
    if (error instanceof HttpError && error.status === 401) failedAttempts.add(ip);
    done();
  });
}
