import type { FastifyReply, onRequestHookHandler } from 'fastify';
import type { Database } from '../database/index.ts';
import { type ApiCredentials, findApiUser } from '../services/api-users/index.ts';
import { type PathCheck, pathCheck } from './allowed-paths.ts';
import { HttpError } from './http-error.ts';
import { failedAttemptCounter, type RateLimit } from './rate-limits.ts';

/** How long credentials are trusted before they are looked up again, and so how soon a change tells. */
const trustMilliseconds = 1000;
const maxRemembered = 1000;

interface Caller {
  readonly user: string;
  readonly mayCall: PathCheck;
}

type Finding = Caller | 'wrong' | 'expired';

interface Verdict {
  readonly until: number;
  /** The caller, once known. Requests that arrive before then share the one look-up. */
  found: Caller | Promise<Finding>;
}

const challenges = {
  missing: 'Give the name and password of an API user, by Basic authentication.',
  wrong: 'The name or the password is wrong.',
  expired: 'This password has expired.',
};

/** An `onRequest` hook, so that no body is read for a caller who is not known. */
export function basicAuthentication(database: Database, limit: RateLimit): onRequestHookHandler {
  const verdicts = new Map<string, Verdict>();
  const guesses = failedAttemptCounter();

  function judge(header: string): Verdict['found'] {
    const now = performance.now();
    const known = verdicts.get(header);
    if (known && now < known.until) return known.found;

    const finding = lookUp(database, header);
    const verdict: Verdict = { until: now + trustMilliseconds, found: finding };
    if (verdicts.size >= maxRemembered) verdicts.clear();
    verdicts.set(header, verdict);
    const forget = () => void verdicts.delete(header);
    finding.then(
      (found) => (typeof found === 'string' ? forget() : (verdict.found = found)),
      forget,
    );
    return finding;
  }

  function refusalOf(found: Finding, reply: FastifyReply, address?: string): HttpError | undefined {
    if (typeof found === 'string') {
      if (address !== undefined) guesses.add(address);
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
    const throttled = verdicts.has(authorization) ? undefined : guesses.refusalOf(reply);
    if (throttled) {
      done(throttled);
      return;
    }
    const found = judge(authorization);
    if (found instanceof Promise) {
      // The address is gone if the client hangs up meanwhile.
      const { ip } = request;
      found.then((finding) => refusalOf(finding, reply, ip)).then(done, done);
    } else done(refusalOf(found, reply));
  };
}

async function lookUp(database: Database, header: string): Promise<Finding> {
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
