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
  // So that none of the second is spent on making connections.
  await Promise.all([hasty.call('Wild:quick'), patient.call('Wild:quick')]);
  const running = hasty.call('Wild:markAndSpin');
  let ended = false;
  const ending = expect(running.finally(() => (ended = true))).rejects.toThrow(
    'The limit of 1 s on a run (limits.runSeconds in helium.json) was reached in Wild:spin',
  );
  let served = 0;
  for (; !ended; served++) expect(await patient.call('Wild:quick')).toBe(0);
  await ending;
  expect(served).toBeGreaterThan(3);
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
  await expect(hasty.call('Wild:branch', 80)).rejects.toThrow(/limit of 1 s.* in Wild:branch/);
});

test('so do a slow statement, and a loop of them', async () => {
  await expect(hasty.call('Wild:doze')).rejects.toThrow(/limit of 1 s.* in Wild:doze/);
  await expect(hasty.call('Wild:sleep')).rejects.toThrow('statement timeout');
});
