/** Has Journey carry out a batch of operations, and tells which of them it would not. */
import {
  JourneyError,
  type JourneyClient,
  type Operation,
  type Problem,
} from '../journey/index.ts';
import type { Attempt } from './expected-echoes.ts';

export const notFound = 'OBJECT_NOT_FOUND';

/** A record that could not be created, and the update that may serve instead. */
interface Retry {
  readonly post: Attempt;
  readonly patch: Operation;
}

/**
 * A record that cannot be created may exist already, so it is tried as an update too. If that finds
 * nothing, a device may have deleted it in between. So both are tried again in one request, where
 * one of them must apply, and only that answer is used.
 */
export async function deliver(
  journey: JourneyClient,
  attempts: readonly Attempt[],
): Promise<Map<Attempt, Problem>> {
  const problems = await problemsOf(journey, attempts);
  async function tryAgain(retries: readonly Retry[], methods: readonly (keyof Retry)[]) {
    const operations = retries.flatMap((retry) => methods.map((method) => retry[method]));
    const found = await problemsOf(journey, operations);
    for (const retry of retries) {
      const problem = decisive(methods.map((method) => found.get(retry[method])));
      if (problem) problems.set(retry.post, problem);
      else problems.delete(retry.post);
    }
  }

  const uncreated = [...problems.keys()]
    .filter(({ method, outgoing }) => method === 'post' && outgoing.row)
    .map((post): Retry => ({ post, patch: { method: 'patch', object: post.object } }));
  await tryAgain(uncreated, ['patch']);

  const absent = uncreated.filter(({ post }) => problems.get(post)?.type === notFound);
  // In halves, so that no request is larger than the first.
  const half = absent.length >> 1;
  await tryAgain(absent.slice(0, half), ['patch', 'post']);
  await tryAgain(absent.slice(half), ['patch', 'post']);
  return problems;
}

/** What came of several ways to write one record: there is no problem if any has worked. */
function decisive(problems: readonly (Problem | undefined)[]): Problem | undefined {
  if (problems.includes(undefined)) return undefined;
  return problems.find((problem) => problem?.type !== notFound) ?? problems[0];
}

/** A batch that is refused as a whole is halved, until the operations at fault stand alone. */
async function problemsOf<T extends Operation>(
  journey: JourneyClient,
  operations: readonly T[],
): Promise<Map<T, Problem>> {
  const [first] = operations;
  if (!first) return new Map();
  try {
    const problems = await journey.batch(
      operations.map(({ method, object }) => ({ method, object })),
    );
    return new Map(operations.flatMap((each, i) => (problems[i] ? [[each, problems[i]]] : [])));
  } catch (error) {
    if (!(error instanceof JourneyError && [400, 413, 422].includes(error.status ?? 0)))
      throw error;
    if (operations.length === 1)
      return new Map([[first, { type: 'REFUSED', detail: error.message }]]);
    const half = operations.length >> 1;
    return new Map([
      ...(await problemsOf(journey, operations.slice(0, half))),
      ...(await problemsOf(journey, operations.slice(half))),
    ]);
  }
}
