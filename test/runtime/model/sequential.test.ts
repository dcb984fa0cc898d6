import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { emptyState, rowsOf, runRequest, Unspecified } from './model.ts';
import { type Program, sourceOf } from './programs.ts';
import { everything, randomProgram, shrink } from './random-programs.ts';
import { request, seeds, startBench } from './real.ts';

test('random programs see and store what the model does', { timeout: 0 }, async () => {
  const bench = await startBench();
  const tally = { requests: 0, failed: 0, caught: 0, triggers: 0, unspecified: 0 };

  async function firstDifference(program: Program) {
    const [runtime] = await bench.load(program);
    const visit = {};
    let state = emptyState();
    for (const index of program.requests.keys()) {
      let outcome;
      try {
        outcome = runRequest(program, index, state, bench.endOrder);
      } catch (error) {
        if (!(error instanceof Unspecified)) throw error;
        tally.unspecified++;
        return undefined;
      }
      state = outcome.state;
      const expected = { index, result: outcome.result, ...rowsOf(state) };
      const actual = {
        index,
        result: await request(runtime, index, visit),
        ...(await bench.stored()),
      };
      if (!isDeepStrictEqual(actual, expected)) return { actual, expected };
      tally.requests++;
      tally.failed += Number(outcome.result === undefined);
      tally.caught += Number(/caught/.test(outcome.result ?? ''));
      tally.triggers += Number(/~/.test(outcome.result ?? ''));
    }
    return undefined;
  }

  for (const seed of seeds(150)) {
    const program = randomProgram(seed, { weights: everything, requests: 3 });
    if (!(await firstDifference(program))) continue;
    const smallest = await shrink(program, async (each) => !!(await firstDifference(each)));
    const { actual, expected } = (await firstDifference(smallest))!;
    expect(actual, `Seed ${seed}:\n${sourceOf(smallest)}`).toEqual(expected);
  }

  // The programs must go on reaching what they are for.
  for (const count of [tally.failed, tally.caught, tally.triggers])
    expect(count).toBeGreaterThan(tally.requests / 20);
  expect(tally.unspecified).toBeLessThan(tally.requests / 20);
});

test('a trigger may catch the refusal of an object with no save() that it has made', async () => {
  const program: Program = {
    triggers: {
      'B.beforeCreate': [
        {
          kind: 'try',
          body: [{ kind: 'unsaved', partner: 'a0', n: 7, queries: false }],
          handler: [],
        },
        { kind: 'if', of: 'lb', least: 5, body: [{ kind: 'throw' }] },
      ],
    },
    requests: [
      [
        { kind: 'new', to: 'a0', n: 0 },
        { kind: 'save', of: 'a0' },
        { kind: 'unsaved', partner: 'a0', n: 0, queries: false },
      ],
    ],
  };
  const expected = {
    result: 'B.beforeCreate2~0 caught t0 t0',
    rows: [{ k: 1 }, { k: 2, a: [1] }],
  };
  const bench = await startBench();
  const [runtime] = await bench.load(program);
  expect({ result: await request(runtime, 0), ...(await bench.stored()) }).toMatchObject(expected);
  const { result, state } = runRequest(program, 0, emptyState(), bench.endOrder);
  expect({ result, ...rowsOf(state) }).toMatchObject(expected);
});
