import { isDeepStrictEqual } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../../../src/database/index.ts';
import { emptyState, rowsOf, runRequest, type State, Unspecified } from './model.ts';
import { type Program, sourceOf } from './programs.ts';
import { everything, randomProgram } from './random-programs.ts';
import { request, seeds, startBench } from './real.ts';

const weights = {
  ...everything,
  unless: 6,
  number: 4,
  count: 4,
  pause: 3,
  put: 0,
  keep: 0,
  walk: 0,
};

test('simultaneous random programs give what some serial order does', { timeout: 0 }, async () => {
  const bench = await startBench();
  // It has a pool and a runtime of its own, as a second process would.
  const other = openDatabase(bench.database);
  onTestFinished(() => other.close());
  let orderMattered = 0;

  /** Every order of some of the requests, with the results that they give and the state after. */
  function* serialRuns(
    program: Program,
    state: State,
    rest: number[],
    results = new Map<number, string | undefined>(),
  ): Generator<{ results: typeof results; state: State }> {
    yield { results, state };
    for (const index of rest) {
      const outcome = runRequest(program, index, { ...state, variables: {} }, bench.endOrder);
      const others = rest.filter((each) => each !== index);
      yield* serialRuns(
        program,
        outcome.state,
        others,
        new Map(results).set(index, outcome.result),
      );
    }
  }

  const all = seeds(60);
  for (const seed of all) {
    const program = randomProgram(seed, { weights, requests: 4, startsAfresh: true });
    const indices = [1, 2, 3, 4];
    let runs;
    try {
      const { state } = runRequest(program, 0, emptyState(), bench.endOrder);
      runs = [...serialRuns(program, state, indices)];
    } catch (error) {
      if (error instanceof Unspecified) continue;
      throw error;
    }
    const runtimes = await bench.load(program, [bench.database, other]);
    await request(runtimes[0], 0);
    const results = [
      undefined,
      ...(await Promise.all(indices.map((index) => request(runtimes[index % 2], index)))),
    ];
    const stored = await bench.stored();

    // One that stores nothing need only have seen the work of some of the others, each in full.
    const { functions } = runtimes[0];
    const writers = indices.filter(
      (index) =>
        results[index] !== undefined && functions.get(`Main:r${index}`)!.effect === 'writes',
    );
    const agrees = (run: (typeof runs)[number]) =>
      [...run.results].every(([index, result]) => results[index] === result);
    const isSerial =
      indices.every((index) => runs.some((run) => run.results.has(index) && agrees(run))) &&
      runs.some(
        (run) =>
          writers.every((index) => run.results.has(index)) &&
          agrees(run) &&
          isDeepStrictEqual(rowsOf(run.state), stored),
      );
    const report = `Seed ${seed}:\n${sourceOf(program)}\n${JSON.stringify({ results, stored })}`;
    expect(isSerial, report).toBe(true);

    const ends = runs.filter((run) => run.results.size === indices.length);
    if (new Set(ends.map(({ state }) => JSON.stringify(rowsOf(state)))).size > 1) orderMattered++;
  }
  expect(orderMattered).toBeGreaterThan(all.length / 4);
});
