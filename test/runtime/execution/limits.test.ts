import { beforeAll, expect, test } from 'vitest';
import { startApp, type TestApp } from '../../support/app.ts';

const source = `
persistent object Echo { afterCreate { Echo:new().save(); } }
persistent object Mark {}
unit Wild;
void spin() { for (;;) { try { int n = 1; } catch (e) {} } }
void markAndSpin() { Mark:new().save(); Mark:all().length(); spin(); }
int dive(int n) { try { return dive(n + 1); } catch (e) { return 0; } }
int diveWaiting(int n) { Mark:read(null); return diveWaiting(n + 1); }
int branch(int n) { if (n == 0) { return 1; } return branch(n - 1) + branch(n - 1); }
void echo() { Echo:new().save(); }
void hoard() { int[] all; for (;;) { all.append(1); } }
void double() { string s = "a"; for (;;) { s = s + s; } }
bool backtrack() { return String:regexMatch("aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!", "(a*)*\\\\1(a*)*\\\\2b"); }
void sleep() { sql:execute("select pg_sleep(60)"); }
void doze() { for (;;) { sql:execute("select pg_sleep(0.3)"); } }
int busyFor(int seconds) {
  Mark:new().save();
  datetime start = Mez:now();
  wait(start, seconds);
  return Mark:all().length();
}
void wait(datetime start, int seconds) { for (; Date:secondsBetween(start, Mez:now()) < seconds;) {} }
int quick() { return Mark:all().length(); }`;

// A test ends a run by moving the clock past its limit, so that no stall can end one too early.
const clock = { reads: 0, jumpsAt: Infinity, ahead: 0 };
const realNow = performance.now.bind(performance);
performance.now = () => {
  if (++clock.reads === clock.jumpsAt) clock.ahead += 100_000;
  return realNow() + clock.ahead;
};

/** Only a computation reads the clock so often. That the wait ends shows that it has given way. */
const manyReads = 1000;
async function computing() {
  const { reads } = clock;
  await expect.poll(() => clock.reads).toBeGreaterThan(reads + manyReads);
}

function runOutOfTime(): void {
  clock.jumpsAt = clock.reads + manyReads;
}

let hasty: TestApp;
let patient: TestApp;
beforeAll(async () => {
  hasty = await startApp({
    'Wild.mez': source,
    'helium.json': '{ "limits": { "runSeconds": 1 } }',
  });
  patient = await startApp({
    'Wild.mez': source,
    'helium.json': '{ "limits": { "runSeconds": 100 } }',
  });
});

test('a runaway loop ends in an error that names it, while others are served', async () => {
  const running = patient.call('Wild:markAndSpin');
  await computing();
  for (let n = 0; n < 4; n++) expect(await patient.call('Wild:quick')).toBe(0);
  runOutOfTime();
  await expect(running).rejects.toThrow(
    'The limit of 100 s on a run (limits.runSeconds in helium.json) was reached in Wild:spin',
  );
});

test('a long computation that is started again in order to give way has its effects once', async () => {
  expect(await patient.call('Wild:busyFor', 1)).toBe(1);
});

test.for([
  ['dive', 'A recursion went too deep in Wild:dive'],
  ['diveWaiting', 'A recursion went too deep in Wild:diveWaiting'],
  ['echo', 'A recursion went too deep in Echo:afterCreate'],
  ['hoard', 'A collection cannot hold more than 2,000,000 elements in Wild:hoard'],
  ['double', 'A string has grown too long in Wild:double'],
  ['backtrack', /regular expression|pattern/],
] as const)('%s meets a limit', async ([name, message]) => {
  await expect(patient.call(`Wild:${name}`, 0)).rejects.toThrow(message);
});

test('a recursion that is wide rather than deep meets the limit on time', async () => {
  const running = patient.call('Wild:branch', 80);
  await computing();
  runOutOfTime();
  await expect(running).rejects.toThrow(/limit of 100 s.* in Wild:branch/);
});

test('so do a slow statement, and a loop of them', async () => {
  const dozing = patient.call('Wild:doze');
  await expect.poll(() => patient.statements.at(-1)).toContain('pg_sleep');
  clock.ahead += 100_000;
  await expect(dozing).rejects.toThrow(/limit of 100 s.* in Wild:doze/);
  await expect(hasty.call('Wild:sleep')).rejects.toThrow('statement timeout');
});
