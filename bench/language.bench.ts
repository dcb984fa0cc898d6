// Pure DSL code against the same code written by hand in JavaScript. Both run in this process, in
// turns, after a warm-up; each figure is the median of nine runs. The DSL's time includes starting
// and ending its transaction.
import assert from 'node:assert/strict';
import { compile } from '../src/compiler/index.ts';
import { openDatabase } from '../src/database/index.ts';
import { apiCaller, createRuntime } from '../src/runtime/index.ts';
import { race, report } from './measure.ts';
import { withPostgres } from './postgres.ts';

const text = `unit Work;

int recursion(int n) {
  if (n < 2) { return n; }
  return recursion(n - 1) + recursion(n - 2);
}

int loops(int limit) {
  int primes = 0;
  for (int n = 2; n < limit; n++) {
    bool prime = true;
    for (int d = 2; prime && d * d <= n; d++) {
      if (n % d == 0) { prime = false; }
    }
    if (prime) { primes++; }
  }
  return primes;
}

int strings(int count) {
  int total = 0;
  for (int round = 0; round < count; round++) {
    string line = "";
    for (int i = 0; i < 100; i++) { line = line + "item " + i + ", "; }
    total = total + String:indexOf(line, "item 99");
  }
  return total;
}

int collections(int count) {
  int sum = 0;
  for (int round = 0; round < count; round++) {
    int[] values;
    for (int i = 0; i < 1000; i++) { values.append(i * round); }
    for (int i = 0; i < values.length(); i++) { sum = sum + values.get(i); }
  }
  return sum;
}`;

function recursion(n: number): number {
  return n < 2 ? n : recursion(n - 1) + recursion(n - 2);
}

function loops(limit: number): number {
  let primes = 0;
  for (let n = 2; n < limit; n++) {
    let prime = true;
    for (let d = 2; prime && d * d <= n; d++) if (n % d === 0) prime = false;
    if (prime) primes++;
  }
  return primes;
}

function strings(count: number): number {
  let total = 0;
  for (let round = 0; round < count; round++) {
    let line = '';
    for (let i = 0; i < 100; i++) line = line + 'item ' + i + ', ';
    total += line.indexOf('item 99');
  }
  return total;
}

function collections(count: number): number {
  let sum = 0;
  for (let round = 0; round < count; round++) {
    const values: number[] = [];
    for (let i = 0; i < 1000; i++) values.push(i * round);
    for (let i = 0; i < values.length; i++) sum = (sum + values[i]) | 0;
  }
  return sum;
}

const workloads = [
  ['recursion', recursion, 34],
  ['loops', loops, 500_000],
  ['strings', strings, 10_000],
  ['collections', collections, 10_000],
] as const;

await withPostgres(async (url) => {
  const { app } = compile({ files: [{ path: 'Work.mez', text }], assets: [] });
  assert(app);
  const database = openDatabase({ url, schema: 'bench' });
  const settings = { locale: 'en', timeZone: 'UTC', limits: { queryRows: 1, runSeconds: 60 } };
  const runtime = await createRuntime({ app, database, settings });

  for (const [name, byHand, size] of workloads) {
    const compiled = runtime.functions.get(`Work:${name}`);
    assert(compiled);
    const ours = () =>
      runtime.transaction({ actor: apiCaller }, (context) => context.call(compiled, [size]));
    const baseline = () => byHand(size);
    for (let round = 0; round < 3; round++) assert.equal(await ours(), baseline());
    const times = await race({ ours, baseline }, 9);
    report(`${name}, DSL / JavaScript`, { ...times, unit: 'ms', atMost: 2 });
  }
  await database.close();
});
