import type { FastifyReply, onRequestHookHandler } from 'fastify';
import type { Database } from '../database/index.ts';
import { type ApiCredentials, findApiUser } from '../services/api-users/index.ts';
import { type PathCheck, pathCheck } from './allowed-paths.ts';
import { HttpError } from './http-error.ts';
import { failedAttemptCounter, type RateLimit } from './rate-limits.ts';

/** How long credentials are cached, and so how soon a change to them takes effect. */
const cacheMilliseconds = 1000;
const maxCacheEntries = 1000;

interface Caller {
  readonly user: string;
  readonly mayCall: PathCheck;
}

type LookupResult = Caller | 'wrong' | 'expired';

interface CacheEntry {
  readonly until: number;
  /** The caller, once known. Requests that arrive before then share the one look-up. */
  found: Caller | Promise<LookupResult>;
}

const challenges = {
  missing: 'Give the name and password of an API user, by Basic authentication.',
  wrong: 'The name or the password is wrong.',
  expired: 'This password has expired.',
};

/** An `onRequest` hook, so that no body is read for a caller who is not known. */
export function basicAuthentication(database: Database, limit: RateLimit): onRequestHookHandler {
  const cache = new Map<string, CacheEntry>();
  const failedAttempts = failedAttemptCounter();

  function authenticate(header: string): CacheEntry['found'] {
    const now = performance.now();
    const known = cache.get(header);
    if (known && now < known.until) return known.found;

    const lookup = lookUp(database, header);
    const entry: CacheEntry = { until: now + cacheMilliseconds, found: lookup };
    if (cache.size >= maxCacheEntries) cache.clear();
    cache.set(header, entry);
    const evict = () => void cache.delete(header);
    lookup.then((found) => (typeof found === 'string' ? evict() : (entry.found = found)), evict);
    return lookup;
  }

  function refusalOf(
    found: LookupResult,
    reply: FastifyReply,
    address?: string,
  ): HttpError | undefined {
    if (typeof found === 'string') {
      if (address !== undefined) failedAttempts.add(address);
      return challenge(reply, found);
    }
    const { request } = reply;
    if (found.mayCall(request.method, request.url)) return limit(found.user, reply);
    request.audit('api-refusal', `The API user ${found.user} called a path that is not theirs.`, {
      user: found.user,
    });
    return new HttpError(403, 'This API user may not call this path.');
  }

  return (request, reply, done) => {
    const { authorization } = request.headers;
    if (authorization === undefined) {
      done(challenge(reply, 'missing'));
      return;
    }
    // Credentials that have worked go on working, whatever others at the same address get wrong.
    const throttled = cache.has(authorization) ? undefined : failedAttempts.refusalOf(reply);
    if (throttled) {
      done(throttled);
      return;
    }
    const found = authenticate(authorization);
    if (found instanceof Promise) {
      // The address is gone if the client hangs up meanwhile.
      const { ip } = request;
      found.then((lookup) => refusalOf(lookup, reply, ip)).then(done, done);
    } else done(refusalOf(found, reply));
  };
}

async function lookUp(database: Database, header: string): Promise<LookupResult> {
  const credentials = parseBasic(header);
  const found = credentials && (await findApiUser(database, credentials));
  if (!found) return 'wrong';
  return found.hasExpired ? 'expired' : { user: credentials.user, mayCall: pathCheck(found.allow) };
}

function challenge(reply: FastifyReply, reason: keyof typeof challenges): HttpError {
  void reply.header('www-authenticate', 'Basic realm="API", charset="UTF-8"');
  return new HttpError(401, challenges[reason]);
}

function parseBasic(header: string): ApiCredentials | undefined {
  const [, encoded = ''] = /^basic +(\S+)$/i.exec(header) ?? [];
  const text = Buffer.from(encoded, 'base64').toString();
  const colon = text.indexOf(':');
  return colon === -1 ? undefined : { user: text.slice(0, colon), password: text.slice(colon + 1) };
}
