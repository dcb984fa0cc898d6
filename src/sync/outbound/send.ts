/** Sends a batch to Journey, and finds out what became of each change in it. */
import { describeProblem, type Operation, type Problem } from '../journey/index.ts';
import { retrying } from '../retry.ts';
import type { Session } from '../session.ts';
import type { OutgoingChange } from './convert.ts';
import { deliver, notFound } from './deliver.ts';
import { expectEchoes, reviseEchoes, type Attempt } from './expected-echoes.ts';

export type Verdict =
  | { readonly kind: 'accepted' }
  /** Journey lacks the record that was to be updated, so it must go again, whole. */
  | { readonly kind: 'missing' }
  /** `deferred` is a transient error of Journey's, and `refused` a permanent one. */
  | { readonly kind: 'deferred' | 'refused'; readonly reason: string };

export type Outcome = OutgoingChange & { readonly verdict: Verdict };

const transientProblems = /INTERNAL|SERVER_ERROR|TOO_MANY|RATE_LIMIT|TIME_?OUT|UNAVAILABLE/;

export async function send(
  outgoingChanges: readonly OutgoingChange[],
  session: Session,
): Promise<Outcome[]> {
  const { connection, journey, requests, config } = session;
  const { alwaysMergeBeforeDelete, ...options } = config.heliumToJourney;
  const attempts = outgoingChanges
    .flatMap((outgoing) =>
      methodsFor(outgoing, alwaysMergeBeforeDelete).map((method) => ({ outgoing, method })),
    )
    .map(({ outgoing, method }, place): Attempt => {
      const object =
        outgoing.files.length > 0 ? { ...outgoing.object, ...outgoing.uploads } : outgoing.object;
      return { outgoing, method, place, object };
    });
  const policy = {
    doing: 'send changes to Journey',
    retries: options.mergeChangesMaxRetries,
    delayMinutes: options.mergeChangesRetryDelayMins,
  };
  // Each try records its own echoes, because it may be carried out even if no answer comes.
  const problems = await retrying(session, policy, () =>
    requests.during(async (request) => {
      const ambiguous = await connection.write((transaction) =>
        expectEchoes(transaction, request, attempts),
      );
      const problems = await deliver(journey, attempts);
      const failed = [...problems.keys()];
      const certain = attempts.filter(
        (each) =>
          each.outgoing.files.length > 0 && !problems.has(each) && !ambiguous.has(each.outgoing.id),
      );
      if (failed.length + certain.length > 0) {
        await connection.write((transaction) =>
          reviseEchoes(transaction, request, failed, certain),
        );
      }
      return problems;
    }),
  );
  const lastAttempts = new Map(attempts.map((attempt) => [attempt.outgoing, attempt]));
  return outgoingChanges.map((outgoing) => {
    const attempt = lastAttempts.get(outgoing);
    return {
      ...outgoing,
      verdict: verdictOn(outgoing, attempt?.method, attempt && problems.get(attempt)),
    };
  });
}

/** Never `put`, which would wipe the fields that only Journey has. */
function methodsFor(
  { row, known, conversionError }: OutgoingChange,
  mergeFirst: boolean,
): Operation['method'][] {
  if (conversionError !== undefined) return [];
  if (row) return [known ? 'patch' : 'post'];
  return mergeFirst ? ['post', 'delete'] : ['delete'];
}

function verdictOn(
  { conversionError }: OutgoingChange,
  method?: Operation['method'],
  problem?: Problem,
): Verdict {
  if (conversionError !== undefined) return { kind: 'refused', reason: conversionError };
  if (!problem || (problem.type === notFound && method === 'delete')) return { kind: 'accepted' };
  if (problem.type === notFound && method === 'patch') return { kind: 'missing' };
  const kind = transientProblems.test(problem.type) ? 'deferred' : 'refused';
  return { kind, reason: describeProblem(problem) };
}
