import type { FastifyReply, onRequestHookHandler } from 'fastify';
import type { Database } from '../database/index.ts';
import { type ApiCredentials, isApiUser } from '../services/api-users/index.ts';
import { FailureCount } from './failure-count.ts';
import { HttpError } from './http-error.ts';

/** How long credentials are trusted before they are looked up again, and so how soon a removal tells. */
const trustMilliseconds = 1000;
const maxRemembered = 1000;

interface Verdict {
  readonly until: number;
  /** True once it is known to be. Requests that arrive before then share the one look-up. */
  accepted: true | Promise<boolean>;
}

/** An `onRequest` hook, so that no body is read for a caller who is not known. */
export function basicAuthentication(database: Database): onRequestHookHandler {
  const verdicts = new Map<string, Verdict>();
  const failures = new FailureCount();

  function judge(header: string): Verdict['accepted'] {
    const now = performance.now();
    const known = verdicts.get(header);
    if (known && now < known.until) return known.accepted;

    const credentials = parseBasic(header);
    const lookUp = credentials ? isApiUser(database, credentials) : Promise.resolve(false);
    const verdict: Verdict = { until: now + trustMilliseconds, accepted: lookUp };
    if (verdicts.size >= maxRemembered) verdicts.clear();
    verdicts.set(header, verdict);
    const forget = () => void verdicts.delete(header);
    lookUp.then((accepted) => (accepted ? (verdict.accepted = true) : forget()), forget);
    return lookUp;
  }

  return (request, reply, done) => {
    const { authorization } = request.headers;
    if (authorization === undefined) {
      done(challenge(reply, 'Give the name and password of an API user, by Basic authentication.'));
      return;
    }
    // Credentials that have worked go on working, whatever others at the same address get wrong.
    const seconds = !verdicts.has(authorization) && failures.delayOf(request.ip);
    if (seconds) {
      void reply.header('retry-after', seconds);
      done(new HttpError(429, 'Too many wrong names or passwords have come from this address.'));
      return;
    }
    const accepted = judge(authorization);
    if (accepted === true) done();
    else {
      const { ip } = request;
      const refusal = () => {
        failures.add(ip);
        return challenge(reply, 'The name or the password is wrong.');
      };
      accepted.then((ok) => done(ok ? undefined : refusal()), done);
    }
  };
}

function challenge(reply: FastifyReply, message: string): HttpError {
  void reply.header('www-authenticate', 'Basic realm="API", charset="UTF-8"');
  return new HttpError(401, message);
}

function parseBasic(header: string): ApiCredentials | undefined {
  const [, encoded = ''] = /^basic +(\S+)$/i.exec(header) ?? [];
  const text = Buffer.from(encoded, 'base64').toString();
  const colon = text.indexOf(':');
  return colon === -1 ? undefined : { user: text.slice(0, colon), password: text.slice(colon + 1) };
}
