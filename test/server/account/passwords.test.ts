import { beforeEach, describe, expect, test } from 'vitest';
import { addUser, newMobile, visitor } from '../../support/users.ts';
import { serveClinic } from './clinic.tsx';

const clinic = await serveClinic();
const chosen = { password: 'maize harvest moon', repeat: 'maize harvest moon' };

beforeEach(async () => void (await clinic.sql('DELETE FROM ours.attempts')));

async function signedIn(user: { mobile: string; password: string }) {
  const browser = visitor(clinic.url);
  await browser.signIn(user);
  expect(await browser.isSignedIn()).toBe(true);
  return browser;
}

const works = async (mobile: string, password: string) =>
  (await visitor(clinic.url).signIn({ mobile, password })).status === 303;

describe('a temporary password', () => {
  test('opens nothing but the page that replaces it, and cannot be kept', async () => {
    const mobile = newMobile();
    const id = await clinic.call('hire', mobile, null);
    const password = await clinic.secretFor(mobile);
    const browser = visitor(clinic.url);
    expect((await browser.signIn({ mobile, password })).location).toBe('/account/new-password');
    expect((await browser.get('/')).location).toBe('/account/sign-in');
    expect((await browser.get('/account/sign-in')).location).toBe('/account/new-password');
    await browser.get('/account/new-password');
    expect((await browser.post('/account/profile')).location).toBe('/account/new-password');

    const kept = await browser.post('/account/new-password', { password, repeat: password });
    expect(kept.html).toContain('not your current one');
    expect((await browser.post('/account/new-password', chosen)).location).toBe('/');
    expect(await browser.isSignedIn()).toBe(true);
    expect(await works(mobile, password)).toBe(false);
    expect(
      await clinic.sql(
        `SELECT _mustresetpassword, now() - _lastpasswordreset BETWEEN '0' AND '0:05' AS recent FROM nurse WHERE _id_ = $1`,
        [id],
      ),
    ).toEqual([{ _mustresetpassword: false, recent: true }]);
  });

  test('expires after a week', async () => {
    const mobile = newMobile();
    await clinic.call('hire', mobile, null);
    await clinic.sql(
      `UPDATE ours.identities SET password_expires_at = password_expires_at - interval '72 hours'`,
    );
    expect(await works(mobile, await clinic.secretFor(mobile))).toBe(false);
  });
});

describe('changing the password', () => {
  test("ends the user's other sessions and nobody else's", async () => {
    const user = await addUser(clinic, 'Nurse');
    const browsers = [
      await signedIn(user),
      await signedIn(user),
      await signedIn(await addUser(clinic, 'Nurse')),
    ];
    await browsers[0].post('/account/password', { present: user.password, ...chosen });
    expect(await Promise.all(browsers.map((browser) => browser.isSignedIn()))).toEqual([
      true,
      false,
      true,
    ]);
    expect([
      await works(user.mobile, user.password),
      await works(user.mobile, chosen.password),
    ]).toEqual([false, true]);
  });

  test('takes the current one, by any page', async () => {
    const user = await addUser(clinic, 'Nurse');
    const browser = await signedIn(user);
    const { status, html } = await browser.post('/account/password', {
      present: 'wrong',
      ...chosen,
    });
    expect(status).toBe(422);
    expect(html).toContain('That is not your current password.');
    expect(html).not.toContain(chosen.password);
    await browser.post('/account/new-password', chosen);
    expect(await works(user.mobile, user.password)).toBe(true);
  });

  test('refuses a weak one', async () => {
    const user = await addUser(clinic, 'Nurse');
    const fields = { present: user.password, password: 'short', repeat: 'short' };
    const { html } = await (await signedIn(user)).post('/account/password', fields);
    expect(html).toContain('Use at least 8 characters.');
  });
});

describe('a forgotten password', () => {
  const ask = (mobile: string) =>
    visitor(clinic.url).post('/account/forgotten-password', { mobile });
  const reset = (mobile: string, code: string) =>
    visitor(clinic.url).post('/account/reset-password', { mobile, code, ...chosen });

  test('is replaced once by a code that goes by SMS and e-mail, which ends every session', async () => {
    const user = await addUser(clinic, 'Nurse', { email: 'lindiwe@example.org' });
    await ask(user.mobile);
    const browser = await signedIn(user);
    const code = await clinic.secretFor(user.mobile);
    expect(await clinic.secretFor('lindiwe@example.org')).toBe(code);

    expect((await reset(user.mobile, code.replace(/..../, '$& '))).status).toBe(303);
    expect(await browser.isSignedIn()).toBe(false);
    expect(await works(user.mobile, chosen.password)).toBe(true);
    expect((await reset(user.mobile, code)).html).toContain('That code is not right');
  });

  test('gets the same answers for an unknown number, to which nothing is sent', async () => {
    const [known, unknown] = [(await addUser(clinic, 'Nurse')).mobile, newMobile()];
    const answersTo = async (mobile: string) => {
      const answers = [];
      for (let turn = 0; turn < 4; turn++) answers.push(await ask(mobile));
      for (let turn = 0; turn < 6; turn++) answers.push(await reset(mobile, '1'));
      return answers.map(({ status, html }) => ({ status, html: html.replace(mobile, '') }));
    };
    const answers = await answersTo(known);
    expect(answers.map(({ status }) => status)).toEqual([
      200, 200, 200, 429, 422, 422, 422, 422, 422, 429,
    ]);
    expect(await answersTo(unknown)).toEqual(answers);
    expect(await clinic.messagesTo(known)).toHaveLength(3);
    expect(await clinic.messagesTo(unknown)).toEqual([]);
  });

  test("has a code that is no good for another's number, or after 10 minutes", async () => {
    const [user, other] = [await addUser(clinic, 'Nurse'), await addUser(clinic, 'Nurse')];
    await ask(user.mobile);
    const code = await clinic.secretFor(user.mobile);
    expect((await reset(other.mobile, code)).status).toBe(422);
    await clinic.sql(
      `UPDATE ours.identities SET reset_code_expires_at = reset_code_expires_at - interval '0:10'`,
    );
    expect((await reset(user.mobile, code)).status).toBe(422);
  });

  test('lets in a user who was locked out', async () => {
    const { mobile } = await addUser(clinic, 'Nurse');
    await works(mobile, 'wrong');
    await clinic.sql('UPDATE ours.attempts SET count = 10');
    await ask(mobile);
    await reset(mobile, await clinic.secretFor(mobile));
    expect(await works(mobile, chosen.password)).toBe(true);
  });

  test("is answered in the user's language", async () => {
    const user = await addUser(clinic, 'Nurse');
    await (await signedIn(user)).post('/account/profile', { locale: 'pt' });
    await ask(user.mobile);
    expect((await clinic.messagesTo(user.mobile))[0].body).toMatch(
      /^Código de Hillside Clinic: \d{8}$/,
    );
  });
});

describe('the profile', () => {
  test('reaches every role object of the user, whatever their present role may write', async () => {
    const user = await addUser(clinic, 'Nurse');
    const doctor = await addUser(clinic, 'Duty Doctor', user);
    const fields = { firstNames: ' Thandi ', surname: "N'dlovu", locale: 'pt', timeZone: '' };
    expect((await (await signedIn(user)).post('/account/profile', fields)).status).toBe(303);
    const copy = {
      _firstnames: 'Thandi',
      _surname: "N'dlovu",
      _nickname: null,
      _locale: 'pt',
      _timezone: 'Africa/Johannesburg',
    };
    expect(await clinic.sql('SELECT * FROM nurse WHERE _id_ = $1', [user.objectId])).toMatchObject([
      copy,
    ]);
    expect(
      await clinic.sql('SELECT * FROM doctor WHERE _id_ = $1', [doctor.objectId]),
    ).toMatchObject([copy]);
  });

  test.each([
    { locale: 'xx' },
    { timeZone: 'Mars/Olympus' },
    { surname: 'a\u0000b' },
    { surname: 'x'.repeat(101) },
  ])('refuses a bad value, and keeps what was typed (%#)', async (bad) => {
    const user = await addUser(clinic, 'Nurse');
    const browser = await signedIn(user);
    const { status, html } = await browser.post('/account/profile', {
      firstNames: 'Sipho',
      ...bad,
    });
    expect(status).toBe(422);
    expect(html).toContain('value="Sipho"');
    expect((await browser.get('/account/profile')).html).not.toContain('Sipho');
  });

  test('changes the e-mail address only for the password', async () => {
    const user = await addUser(clinic, 'Nurse');
    const browser = await signedIn(user);
    const change = async (email: string, present: string) => {
      await browser.post('/account/email', { email, present });
      return (
        await clinic.sql('SELECT email FROM ours.identities WHERE mobile = $1', [user.mobile])
      )[0].email;
    };
    expect(await change('a@example.org', 'wrong')).toBeNull();
    expect(await change('a@example.org, b@example.org', user.password)).toBeNull();
    expect(await change('a@example.org', user.password)).toBe('a@example.org');
    expect(await change('', user.password)).toBeNull();
  });
});
