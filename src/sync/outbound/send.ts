/** Sends a batch to Journey, and finds out what became of each change in it. */
import { describeProblem, type Operation, type Problem } from '../journey/index.ts';
import { retrying } from '../retry.ts';
import type { Session } from '../session.ts';
import type { Parcel } from './convert.ts';
import { deliver, notFound } from './deliver.ts';
import { expectEchoes, reviseEchoes, type Attempt } from './echoes.ts';

export type Verdict =
  | { readonly kind: 'accepted' }
  /** Journey lacks the record that was to be updated, so it must go again, whole. */
  | { readonly kind: 'missing' }
  /** Journey had trouble of its own with this one. */
  | { readonly kind: 'deferred' | 'refused'; readonly reason: string };

export type Outcome = Parcel & { readonly verdict: Verdict };

const mayPass = /INTERNAL|SERVER_ERROR|TOO_MANY|RATE_LIMIT|TIME_?OUT|UNAVAILABLE/;

export async function send(parcels: readonly Parcel[], session: Session): Promise<Outcome[]> {
  const { ledger, journey, requests, config } = session;
  const { alwaysMergeBeforeDelete, ...options } = config.heliumToJourney;
  const attempts = parcels
    .flatMap((parcel) =>
      methodsFor(parcel, alwaysMergeBeforeDelete).map((method) => ({ parcel, method })),
    )
    .map(({ parcel, method }, place): Attempt => {
      const object =
        parcel.files.length > 0 ? { ...parcel.object, ...parcel.uploads } : parcel.object;
      return { parcel, method, place, object };
    });
  const policy = {
    doing: 'send changes to Journey',
    retries: options.mergeChangesMaxRetries,
    delayMinutes: options.mergeChangesRetryDelayMins,
  };
  // Each try is written down anew, because each may be carried out although no answer comes.
  const problems = await retrying(session, policy, () =>
    requests.during(async (request) => {
      const muddled = await ledger.write((transaction) =>
        expectEchoes(transaction, request, attempts),
      );
      const problems = await deliver(journey, attempts);
      const failed = [...problems.keys()];
      const certain = attempts.filter(
        (each) =>
          each.parcel.files.length > 0 && !problems.has(each) && !muddled.has(each.parcel.id),
      );
      if (failed.length + certain.length > 0) {
        await ledger.write((transaction) => reviseEchoes(transaction, request, failed, certain));
      }
      return problems;
    }),
  );
  const lastAttempts = new Map(attempts.map((attempt) => [attempt.parcel, attempt]));
  return parcels.map((parcel) => {
    const attempt = lastAttempts.get(parcel);
    return {
      ...parcel,
      verdict: verdictOn(parcel, attempt?.method, attempt && problems.get(attempt)),
    };
  });
}

/** Never `put`, which would wipe the fields that only Journey has. */
function methodsFor({ row, known, obstacle }: Parcel, mergeFirst: boolean): Operation['method'][] {
  if (obstacle !== undefined) return [];
  if (row) return [known ? 'patch' : 'post'];
  return mergeFirst ? ['post', 'delete'] : ['delete'];
}

function verdictOn({ obstacle }: Parcel, method?: Operation['method'], problem?: Problem): Verdict {
  if (obstacle !== undefined) return { kind: 'refused', reason: obstacle };
  if (!problem || (problem.type === notFound && method === 'delete')) return { kind: 'accepted' };
  if (problem.type === notFound && method === 'patch') return { kind: 'missing' };
  const kind = mayPass.test(problem.type) ? 'deferred' : 'refused';
  return { kind, reason: describeProblem(problem) };
}
