import { beforeEach, describe, expect, test } from 'vitest';
import { addUser, newMobile, visitor } from '../../support/users.ts';
import { codeOf, confirmApp, enrol, keyed, shownSecret } from './authenticator.ts';
import { serveClinic } from './clinic.tsx';

const settings = (requireSecondFactor: unknown) => ({
  'helium.json': JSON.stringify({ signIn: { requireSecondFactor }, sessions: { maxPerUser: 3 } }),
});
const clinic = await serveClinic(settings(['Duty Doctor']), keyed);

beforeEach(async () => void (await clinic.sql('DELETE FROM ours.attempts')));

type User = Awaited<ReturnType<typeof addUser>>;

async function afterPassword(user: Pick<User, 'mobile' | 'password'>, server = clinic) {
  const browser = visitor(server.url);
  const { location } = await browser.signIn(user);
  await browser.get(location!);
  return { ...browser, location, give: (code: string) => browser.post('/account/code', { code }) };
}

async function enrolled() {
  const user = await addUser(clinic, 'Nurse');
  const browser = await afterPassword(user);
  return { user, browser, ...(await enrol(browser, { present: user.password })) };
}

describe('setting it up', () => {
  test('takes the password and then a right code, and ends the other sessions', async () => {
    const user = await addUser(clinic, 'Nurse');
    const [browser, other] = [await afterPassword(user), await afterPassword(user)];
    expect((await browser.post('/account/second-factor', { present: 'no' })).status).toBe(422);
    expect((await browser.get('/account/authenticator')).location).toBe('/account/profile');

    await browser.post('/account/second-factor', { present: user.password });
    const secret = await shownSecret(browser);
    expect((await other.get('/account/authenticator')).location).toBe('/account/profile');
    const wrong = await browser.post('/account/authenticator', { code: codeOf(secret, 5) });
    expect(wrong).toMatchObject({ status: 422, html: expect.stringContaining(secret) });
    expect((await afterPassword(user)).location).toBe('/');

    const { recovery } = await confirmApp(browser);
    expect(new Set(recovery).size).toBe(10);
    expect([await browser.isSignedIn(), await other.isSignedIn()]).toEqual([true, false]);
    const stored = JSON.stringify(await clinic.sql('SELECT f::text FROM ours.second_factors f'));
    for (const text of [secret, recovery[0]])
      expect(stored + clinic.log.join()).not.toContain(text);
  });

  test('cannot be finished once it has been left for half an hour', async () => {
    const user = await addUser(clinic, 'Nurse');
    const browser = await afterPassword(user);
    await browser.post('/account/second-factor', { present: user.password });
    const code = codeOf(await shownSecret(browser));
    await clinic.sql(
      `UPDATE ours.sessions SET enrolment_expires_at = enrolment_expires_at - interval '0:30'`,
    );
    await browser.post('/account/authenticator', { code });
    expect((await afterPassword(user)).location).toBe('/');
  });

  test('again, for a new phone, retires the old app and its recovery codes', async () => {
    const { user, browser, ...old } = await enrolled();
    const { secret } = await enrol(browser, { present: user.password, code: old.recovery[0] });
    const next = await afterPassword(user);
    for (const code of [codeOf(old.secret, 1), old.recovery[1]])
      expect((await next.give(code)).status).toBe(422);
    expect((await next.give(codeOf(secret, 1))).location).toBe('/');
  });
});

describe('signing in', () => {
  test('with the password alone opens nothing, and lapses in ten minutes', async () => {
    const { user } = await enrolled();
    const browser = await afterPassword(user);
    expect(clinic.log).toContain(`info: The sign-in of ${user.mobile}: awaits-code.`);
    expect((await browser.get('/')).location).toBe('/account/sign-in');
    for (const page of ['profile', 'new-password', 'authenticator', 'second-factor', 'role']) {
      const answer = await browser.post(`/account/${page}`, { present: user.password });
      expect(answer.location).toBe('/account/code');
    }
    await clinic.sql(`UPDATE ours.sessions SET expires_at = expires_at - interval '0:10'`);
    expect((await browser.get('/account/code')).location).toBe('/account/sign-in');
  });

  test("takes each of the app's codes once, even from two browsers at once", async () => {
    const { user, secret, code: first } = await enrolled();
    const browsers = [await afterPassword(user), await afterPassword(user)];
    expect((await browsers[0].give(first)).status).toBe(422);
    const before = browsers.map(({ cookies }) => visitor(clinic.url, {}, new Map(cookies)));
    const code = codeOf(secret, 1).replace(/^.../, '$& ');
    const answers = await Promise.all(browsers.map(({ give }) => give(code)));
    expect(answers.map(({ status }) => status).sort()).toEqual([303, 422]);
    const admitted = await Promise.all(browsers.map((each) => each.isSignedIn()));
    expect(admitted.sort()).toEqual([false, true]);
    for (const copy of before) expect(await copy.isSignedIn()).toBe(false);
  });

  test("takes each of the user's own recovery codes once, however it is typed", async () => {
    const [{ user, recovery }, another] = [await enrolled(), await enrolled()];
    const browser = await afterPassword(user);
    for (const code of ['', '\0', another.recovery[0]])
      expect((await browser.give(code)).status).toBe(422);
    await browser.give(recovery[0].toUpperCase().replaceAll('-', ' '));
    expect((await browser.get('/account/profile')).html).toContain('Recovery codes left: 9.');
    expect(clinic.log).toContain(`info: The recovery-code of ${user.mobile}: accepted.`);
    expect((await (await afterPassword(user)).give(recovery[0])).status).toBe(422);
  });

  test('allows ten wrong codes, and a new password gives neither more nor a way round', async () => {
    const { user, secret } = await enrolled();
    const browser = await afterPassword(user);
    const tries = await Promise.all(
      Array.from({ length: 12 }, () => browser.give(codeOf(secret, 9))),
    );
    expect(tries.map(({ status }) => status).sort()).toEqual([...Array(10).fill(422), 429, 429]);

    const { mobile } = user;
    const password = 'maize harvest moon';
    await browser.post('/account/forgotten-password', { mobile });
    const code = await clinic.secretFor(mobile);
    await browser.post('/account/reset-password', { mobile, code, password, repeat: password });
    expect(await browser.isSignedIn()).toBe(false);
    const next = await afterPassword({ mobile, password });
    expect(next.location).toBe('/account/code');
    expect((await next.give(codeOf(secret, 1))).status).toBe(429);
  });

  test('asks for the code before a password that must be replaced', async () => {
    const { user, recovery } = await enrolled();
    await clinic.call('expire', user.objectId);
    const browser = await afterPassword(user);
    expect((await browser.give(recovery[0])).location).toBe('/account/new-password');
  });

  test("with the password alone pushes none of the owner's sessions out", async () => {
    const { user, browser } = await enrolled();
    for (let n = 0; n < 4; n++) await afterPassword(user);
    expect(await browser.isSignedIn()).toBe(true);
  });
});

test('a change of password or address, and turning it off, take a code too', async () => {
  const { user, browser, recovery } = await enrolled();
  const password = 'maize harvest moon';
  const present = user.password;
  for (const [page, fields] of Object.entries({
    email: { email: 'nurse@example.org' },
    password: { password, repeat: password },
    'second-factor': { change: 'remove' },
  })) {
    const refused = await browser.post(`/account/${page}`, { present, ...fields });
    expect(refused).toMatchObject({ status: 422, html: expect.stringContaining('That code is') });
  }
  const removal = { change: 'remove', code: recovery[0] };
  expect((await browser.post('/account/second-factor', removal)).status).toBe(422);
  await browser.post('/account/second-factor', { present, ...removal });
  expect(await browser.isSignedIn()).toBe(true);
  expect((await afterPassword(user)).location).toBe('/');
});

describe('a role that requires it', () => {
  test('has its holder set it up before anything else, and keep it', async () => {
    const user = await addUser(clinic, 'Nurse');
    await addUser(clinic, 'Duty Doctor', user);
    const browser = await afterPassword(user);
    expect(browser.location).toBe('/account/authenticator');
    expect([(await browser.get('/')).status, await browser.isSignedIn()]).toEqual([303, false]);
    const { recovery } = await confirmApp(browser);
    expect((await browser.get('/')).status).toBe(200);
    const removal = { change: 'remove', present: user.password, code: recovery[0] };
    expect((await browser.post('/account/second-factor', removal)).status).toBe(422);
  });

  test('cannot be switched to without it, by a session that is older than the role', async () => {
    const user = await addUser(clinic, 'Nurse');
    const browser = await afterPassword(user);
    const doctor = await addUser(clinic, 'Duty Doctor');
    const [{ id: grant }] = await clinic.sql(
      `UPDATE ours.grants SET identity_id = (SELECT id FROM ours.identities WHERE mobile = $1)
       WHERE object_id = $2 RETURNING id`,
      [user.mobile, doctor.objectId],
    );
    expect((await browser.post('/account/role', { grant })).location).toBe(
      '/account/authenticator',
    );
    expect((await browser.get('/')).status).toBe(303);
  });

  test('may be every role, when it follows the first choice of a password', async () => {
    const strict = await serveClinic(settings(true), { ...keyed, database: clinic.database });
    const mobile = newMobile();
    await strict.call('hire', mobile, null);
    const invited = { mobile, password: await strict.secretFor(mobile) };
    const browser = await afterPassword(invited, strict);
    const password = 'maize harvest moon';
    const chosen = await browser.post('/account/new-password', { password, repeat: password });
    expect(chosen.location).toBe('/account/authenticator');
  });

  test.each([
    [['Duty Docter'], 'names "Duty Docter", which is not a role'],
    ['Nurse', 'must be true, false, or a list of roles'],
  ])('is not taken for granted if the setting is %j', async (value, message) => {
    const serving = serveClinic(settings(value), { database: clinic.database });
    await expect(serving).rejects.toThrow(message);
  });
});

describe('the key', () => {
  const withKeys = (keys: string) =>
    serveClinic({}, { database: clinic.database, environment: { HELIUM_CREDENTIALS_KEY: keys } });

  test('can be changed, since using a code moves the secret to the newest', async () => {
    const { user, secret, recovery } = await enrolled();
    const newKey = '2e'.repeat(32);
    const [onlyNew, both] = [
      await withKeys(newKey),
      await withKeys(`${newKey},${keyed.environment.HELIUM_CREDENTIALS_KEY}`),
    ];
    const lockedOut = await afterPassword(user, onlyNew);
    expect((await lockedOut.give(codeOf(secret, 1))).status).toBe(500);
    expect(onlyNew.log.join()).toContain(`helium user clear-second-factor ${user.mobile}`);
    expect((await lockedOut.give(recovery[0])).location).toBe('/');

    for (const server of [both, onlyNew]) {
      await clinic.sql('UPDATE ours.second_factors SET used_period = 0');
      expect((await (await afterPassword(user, server)).give(codeOf(secret))).location).toBe('/');
    }
  });

  test('is needed in production only if a second factor is required or in use', async () => {
    await enrolled();
    const mode = 'production';
    await expect(serveClinic({}, { mode, database: clinic.database })).rejects.toThrow(
      'cannot be read without HELIUM_CREDENTIALS_KEY',
    );
    const keyless = await serveClinic({}, { mode });
    const browser = await afterPassword(await addUser(keyless, 'Nurse'), keyless);
    expect((await browser.get('/account/profile')).html).toMatch(/^(?!.*Two-step).*Your profile/s);
    await expect(serveClinic(settings(true), { mode, database: keyless.database })).rejects.toThrow(
      'needs HELIUM_CREDENTIALS_KEY',
    );
  });
});
