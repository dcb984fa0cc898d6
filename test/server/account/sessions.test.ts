import { afterAll, expect, test } from 'vitest';
import { helium } from '../../support/cli.ts';
import { sharedProject } from '../../support/project.ts';
import { addUser, visitor } from '../../support/users.ts';
import { enrol, keyed } from './authenticator.ts';
import { serveClinic } from './clinic.tsx';

const clinic = await serveClinic({ 'helium.json': '{ "sessions": { "maxPerUser": 3 } }' }, keyed);
const broken = sharedProject({ 'helium.json': '{}', 'Api.mez': 'not a program' });
afterAll(broken.dispose);

const { url, schema } = clinic.database;
const command = (...words: string[]) =>
  helium(['user', ...words, '--database-url', url, '--schema', schema], { cwd: broken.root });

async function signedIn(user: { mobile: string; password: string }, agent = '') {
  const browser = visitor(clinic.url, { 'user-agent': agent });
  await browser.signIn(user);
  return browser;
}

const states = (...browsers: ReturnType<typeof visitor>[]) =>
  Promise.all(browsers.map((each) => each.isSignedIn()));

const offeredTo = async (browser: ReturnType<typeof visitor>) =>
  Object.fromEntries(
    [
      ...(await browser.get('/account/profile')).html.matchAll(
        /name="(session-.+?)".*?<span>(.+?)</g,
      ),
    ].map(([, field, device]) => [device, field]),
  );

test('a user sees their sessions, and with their password ends those of them that they choose', async () => {
  const [user, another] = [await addUser(clinic, 'Nurse'), await addUser(clinic, 'Nurse')];
  const phone = await signedIn(user, 'Mozilla/5.0 (Linux; Android 10; K) Chrome/131 Safari/537');
  const odd = await signedIn(user, '<script>');
  const desk = await signedIn(user);
  const [stranger, strangersOther] = [await signedIn(another), await signedIn(another)];
  const offered = await offeredTo(desk);
  expect(Object.keys(offered).sort()).toEqual(['Chrome on Android', 'Unknown device']);

  const [theirs] = Object.values(await offeredTo(strangersOther));
  const ticks = { [offered['Chrome on Android']]: 'on', [theirs]: 'on' };
  expect((await desk.post('/account/sessions', { ...ticks, present: 'no' })).status).toBe(422);
  expect(await phone.isSignedIn()).toBe(true);
  await desk.post('/account/sessions', { ...ticks, present: user.password });
  expect(await states(phone, odd, desk, stranger)).toEqual([false, true, true, true]);
});

test('past the cap, signing in ends the session that has been unused for longest', async () => {
  const user = await addUser(clinic, 'Nurse');
  const browsers = [await signedIn(user), await signedIn(user), await signedIn(user)];
  await clinic.sql(`UPDATE ours.sessions SET seen_at = seen_at - interval '0:05'`);
  await browsers[0].get('/');
  expect(await states(await signedIn(user), ...browsers)).toEqual([true, true, false, true]);
});

test('an operator signs out one user, or everyone, even if the app does not compile', async () => {
  const user = await addUser(clinic, 'Nurse');
  const browsers = [await signedIn(user), await signedIn(await addUser(clinic, 'Nurse'))];
  expect((await command('sign-out', `+${user.mobile}`)).stdout).toBe('Ended 1 session.\n');
  expect(await states(...browsers)).toEqual([false, true]);
  expect((await command('sign-out')).code).toBe(2);
  expect((await command('sign-out', '12345')).stderr).toContain('No user has the number "12345"');
  expect(await states(...browsers)).toEqual([false, true]);
  await command('sign-out', '--all');
  expect(await states(...browsers)).toEqual([false, false]);
});

test('an operator sees who has a second factor, and clears that of a lost phone', async () => {
  const user = await addUser(clinic, 'Nurse');
  const { mobile } = user;
  const phone = await signedIn(user);
  await enrol(phone, { present: user.password });
  const { users } = (await command('list', '--json')).json;
  expect(users).toContainEqual({ mobile, name: null, secondFactor: true, sessions: 1 });

  const { json } = await command('clear-second-factor', mobile, '--json');
  expect(json).toEqual({ ok: true, mobile, cleared: true });
  expect(await states(phone, await signedIn(user))).toEqual([false, true]);
});
