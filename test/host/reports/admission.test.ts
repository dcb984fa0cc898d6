import { afterEach, expect, test, vi } from 'vitest';
import { type Database, Unavailable } from '../../../src/database/index.ts';
import { whenAdmitted } from '../../../src/host/reports/admission.ts';

afterEach(() => void vi.useRealTimers());

function queueOf(connections: number, simultaneous: number) {
  vi.useFakeTimers();
  const database = { pool: { options: { max: connections } } } as Database;
  const events: string[] = [];
  const ends = new Map<string, (error: Error) => void>();
  const ask = (name: string, holdsConnection = false) =>
    void whenAdmitted(database, { simultaneous, waitSeconds: 10 }, holdsConnection, () => {
      events.push(name);
      return new Promise((_, reject) => ends.set(name, reject));
    }).catch((error) => error instanceof Unavailable && events.push(`${name} refused`));
  const after = async (seconds: number) => {
    await vi.advanceTimersByTimeAsync(seconds * 1000);
    return events.splice(0);
  };
  return { ask, after, fail: (name: string) => ends.get(name)!(new Error()) };
}

test('reports take turns, those with a connection first, and one that fails gives up its place', async () => {
  const { ask, after, fail } = queueOf(10, 2);
  for (const name of ['a', 'b', 'c']) ask(name);
  ask('held', true);
  expect(await after(5)).toEqual(['a', 'b']);
  fail('a');
  expect(await after(0)).toEqual(['held']);
  expect(await after(5)).toEqual(['c refused']);
  fail('b');
  await after(0);
  ask('d');
  expect(await after(0)).toEqual(['d']);
});

test('reports keep no more than half of the connections for longer than a second', async () => {
  const { ask, after } = queueOf(4, 8);
  for (const name of ['a', 'b', 'c']) ask(name, true);
  ask('patient');
  expect(await after(1)).toEqual(['a', 'b', 'c refused']);
});

test('a long queue refuses at once', async () => {
  const { ask, after } = queueOf(1, 1);
  for (let n = 0; n <= 51; n++) ask(String(n));
  expect(await after(0)).toEqual(['0', '51 refused']);
});
