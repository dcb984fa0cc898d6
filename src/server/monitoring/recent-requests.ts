/** In development, the profiles of the latest requests are kept for the console. */
import type { FastifyInstance } from 'fastify';
import { placeName } from '../../model/index.ts';
import type { LineProfile, Profile } from '../../runtime/index.ts';
import type { Logger } from '../logger.ts';
import { hasSource, profileRequests } from './request-profiles.ts';

export interface RecentRequest {
  /** From 1, in the order of the replies. */
  readonly number: number;
  readonly at: Date;
  readonly method: string;
  /** Without the query, which may hold a token. */
  readonly path: string;
  readonly status: number;
  readonly milliseconds: number;
  readonly profile: Profile;
  /** A line of the source as the request ran it, whatever has been edited since. */
  readonly codeAt: (file: string, line: number) => string | undefined;
}

const maxRequests = 50;
const manyStatements = 200;

export const runsManyStatements = (line: LineProfile) =>
  hasSource(line) && line.count >= manyStatements;

export const manyStatementsAdvice =
  'Select what the loop needs before it starts, or do the work in one statement.';

interface RecordingOptions {
  readonly logger: Logger;
  /** The sources that are being served. Each edit gives a new array. */
  readonly files: () => readonly { readonly path: string; readonly text: string }[];
  /** Where a request's profile is shown, if anywhere. */
  readonly urlOf: (request: RecentRequest) => string | undefined;
}

/** Gives the list that it keeps up to date, with the newest first. */
export function recordRequests(
  server: FastifyInstance,
  { logger, files, urlOf }: RecordingOptions,
): RecentRequest[] {
  const requests: RecentRequest[] = [];
  const remarked = new WeakMap<object, Set<string>>();
  let count = 0;

  profileRequests(server, 'statements', ({ request, statusCode, elapsedTime }, profile) => {
    const lines = profile.lines();
    if (lines.length === 0) return;
    const sources = files();
    const recent: RecentRequest = {
      number: ++count,
      at: new Date(),
      method: request.method,
      path: request.url.replace(/\?.*/s, ''),
      status: statusCode,
      milliseconds: elapsedTime,
      profile,
      codeAt: (file, line) =>
        sources
          .find(({ path }) => path === file)
          ?.text.split(/\r\n?|\n/)
          .at(line - 1)
          ?.trim(),
    };
    if (requests.unshift(recent) > maxRequests) requests.pop();

    // Each line is remarked on once, and again after an edit that has not cured it.
    const places = remarked.get(sources) ?? new Set();
    remarked.set(sources, places);
    for (const line of lines.filter(hasSource).filter(runsManyStatements)) {
      const place = placeName(line.source);
      if (places.has(place)) continue;
      places.add(place);
      const url = urlOf(recent);
      logger.warn(
        `${place} ran ${line.count.toLocaleString('en')} queries in one request, which took ` +
          `${Math.round(line.databaseMilliseconds)} ms. ${manyStatementsAdvice}` +
          (url === undefined ? '' : ` See ${url}`),
      );
    }
  });
  return requests;
}
