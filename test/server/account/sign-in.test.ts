import { beforeEach, describe, expect, test } from 'vitest';
import { listGrants } from '../../../src/services/identities/index.ts';
import { addUser, newMobile, visitor } from '../../support/users.ts';
import { clinicFiles, serveClinic } from './clinic.tsx';

const clinic = await serveClinic();
const user = await addUser(clinic, 'Nurse');

beforeEach(async () => void (await clinic.sql('DELETE FROM ours.attempts')));

async function signedIn(who = user, headers = {}) {
  const browser = visitor(clinic.url, headers);
  await browser.signIn(who);
  expect(await browser.isSignedIn()).toBe(true);
  return browser;
}

const copyOf = ({ cookies }: ReturnType<typeof visitor>) =>
  visitor(clinic.url, {}, new Map(cookies));

describe('signing in', () => {
  test('takes the number as people write it', async () => {
    const mobile = user.mobile.replace(/(..)(..)(...)/, ' +$1 ($2) $3-');
    expect(await visitor(clinic.url).signIn({ ...user, mobile })).toMatchObject({
      status: 303,
      location: '/',
    });
  });

  test('answers a wrong password and an unknown number alike', async () => {
    const answers = [];
    for (const mobile of [user.mobile, newMobile()]) {
      const { status, html } = await visitor(clinic.url).signIn({ mobile, password: 'wrong' });
      answers.push({ status, html: html.replace(mobile, '') });
    }
    expect(answers[0].status).toBe(422);
    expect(answers[1]).toEqual(answers[0]);
  });

  test.each(['', 'nurse', '27\u00008255', '9'.repeat(16)])(
    'explains that %j is not a number',
    async (mobile) => {
      const { status, html } = await visitor(clinic.url).signIn({ mobile, password: 'x' });
      expect(status).toBe(422);
      expect(html).toContain('Enter a mobile number in digits');
    },
  );

  test.each([
    ['known', user.mobile],
    ['unknown', newMobile()],
  ])('allows a %s number ten tries, even all at once', async (_, mobile) => {
    const tries = Array.from({ length: 14 }, () =>
      visitor(clinic.url).signIn({ mobile, password: 'wrong' }),
    );
    const statuses = (await Promise.all(tries)).map(({ status }) => status);
    expect(statuses.sort()).toEqual([...Array(10).fill(422), ...Array(4).fill(429)]);
    const refused = await visitor(clinic.url).signIn({ ...user, mobile });
    expect(refused.html).toContain('Try again in 15 min.');
    expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(800);
  });

  test('limits an address over all numbers, gives nothing back for a success, and relents in time', async () => {
    await visitor(clinic.url).signIn({ mobile: newMobile(), password: 'wrong' });
    await clinic.sql(`UPDATE ours.attempts SET count = 99 WHERE subject LIKE '% address %'`);
    await signedIn();
    expect(
      (await visitor(clinic.url).signIn({ mobile: newMobile(), password: 'wrong' })).status,
    ).toBe(422);
    expect((await visitor(clinic.url).signIn(user)).status).toBe(429);
    await clinic.sql('UPDATE ours.attempts SET expires_at = now()');
    await signedIn();
  });

  test("is in the browser's language if the app has it", async () => {
    const { html } = await visitor(clinic.url, { 'accept-language': 'fr;q=1, pt-BR;q=0.9' }).get(
      '/account/sign-in',
    );
    expect(html).toContain('<html lang="pt">');
    expect(html).toContain('<h1>Iniciar sessão</h1>');
    expect(html).toContain('Mobile number');
  });

  test('refuses a form that is too large, or is not a form', async () => {
    const browser = visitor(clinic.url);
    expect((await browser.signIn({ ...user, password: 'x'.repeat(20_000) })).status).toBe(413);
    const json = { method: 'POST', body: '{}', headers: { 'content-type': 'application/json' } };
    expect((await browser.get('/account/sign-in', json)).status).toBe(415);
    expect((await browser.get('/account/sign-in', { method: 'POST' })).status).toBe(422);
  });
});

describe('a session', () => {
  test('has a cookie that scripts and other sites cannot use, and is stored only as a hash', async () => {
    const browser = visitor(clinic.url);
    const { headers } = await browser.signIn(user);
    expect(headers.get('set-cookie')).toMatch(
      /^helium-\w{8}=[\w-]{43}; Path=\/; HttpOnly; SameSite=Lax$/,
    );
    const [token] = browser.cookies.values();
    const stored = await clinic.sql(
      `SELECT FROM ours.sessions WHERE token_hash = sha256($1::text::bytea)`,
      [token],
    );
    expect(stored).toHaveLength(1);
  });

  test('has a secure cookie behind HTTPS', async () => {
    const browser = visitor(clinic.url, { 'x-forwarded-proto': 'https' });
    const { headers } = await browser.signIn(user);
    expect(headers.get('set-cookie')).toMatch(/^__Host-helium-.*; Secure/);
    expect(headers.get('strict-transport-security')).toBe('max-age=31536000');
    expect(await browser.isSignedIn()).toBe(true);
  });

  test('is good on every server of the app, and is not disturbed by another app on the same host', async () => {
    const twin = await serveClinic({}, { database: clinic.database });
    const other = await serveClinic();
    const browser = await signedIn();
    const elsewhere = visitor(other.url, {}, browser.cookies);
    expect(await elsewhere.isSignedIn()).toBe(false);
    await elsewhere.signIn(await addUser(other, 'Nurse'));
    expect(await elsewhere.isSignedIn()).toBe(true);
    expect(await visitor(twin.url, {}, browser.cookies).isSignedIn()).toBe(true);
  });

  test('is replaced at the next sign-in, and ends on the server at sign-out', async () => {
    const browser = await signedIn();
    const first = copyOf(browser);
    await browser.signIn(user);
    const second = copyOf(browser);
    expect([await first.isSignedIn(), await browser.isSignedIn()]).toEqual([false, true]);
    await browser.post('/account/sign-out');
    expect(browser.cookies.size).toBe(0);
    expect(await second.isSignedIn()).toBe(false);
  });

  test('ends after an idle hour, which only the user can put off', async () => {
    const browser = await signedIn();
    const wait = (minutes: number) =>
      clinic.sql('UPDATE ours.sessions SET seen_at = seen_at - make_interval(mins => $1)', [
        minutes,
      ]);
    await wait(50);
    expect((await browser.get('/')).status).toBe(200);
    await wait(50);
    expect((await browser.get('/', { headers: { 'x-passive': '1' } })).status).toBe(200);
    await wait(11);
    expect(await browser.isSignedIn()).toBe(false);
  });

  test('ends twelve hours after sign-in, however busy', async () => {
    const browser = await signedIn();
    await clinic.sql(`UPDATE ours.sessions SET expires_at = expires_at - interval '11:50'`);
    expect(await browser.isSignedIn()).toBe(true);
    await clinic.sql(`UPDATE ours.sessions SET expires_at = expires_at - interval '0:10'`);
    const { status, headers } = await browser.get('/', { headers: { 'hx-request': 'true' } });
    expect([status, headers.get('hx-redirect')]).toEqual([204, '/account/sign-in?notice=ended']);
  });

  test('outlasts a change to the name of its role', async () => {
    const own = await serveClinic();
    const browser = visitor(own.url);
    await browser.signIn(await addUser(own, 'Nurse'));
    const model = clinicFiles['model/Staff.mez'].replace('"Nurse"', '"Sister"');
    await own.reload({ ...clinicFiles, 'model/Staff.mez': model });
    expect((await browser.get('/')).html).toContain('Sister / en');
  });

  test('can be started for a grant, without a password', async () => {
    const [{ grant }] = await listGrants(clinic.host.current().runtime, { object: 'Nurse' });
    const browser = visitor(clinic.url);
    expect((await browser.get(`/as/${crypto.randomUUID()}`)).html).toBe('false');
    expect((await browser.get(`/as/${grant.id}`)).html).toBe('true');
    expect(await browser.isSignedIn()).toBe(true);
  });
});

describe('a form from elsewhere', () => {
  test.each([
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'null' },
  ])('is refused, with %j', async (headers) => {
    expect((await visitor(clinic.url, headers).signIn(user)).status).toBe(403);
  });

  test("is refused and logged without the session's own token", async () => {
    const [browser, another] = [await signedIn(), await signedIn()];
    const [, theirs] = /name="_csrf" value="(.+?)"/.exec((await another.get('/')).html)!;
    for (const _csrf of ['', 'é'.repeat(43), theirs]) {
      expect((await browser.post('/account/sign-out', { _csrf })).status).toBe(403);
    }
    expect(clinic.log).toContainEqual(
      expect.stringContaining('warn: Refused a form for /account/sign-out'),
    );
    expect((await browser.post('/account/sign-out', {}, { origin: clinic.url })).status).toBe(303);
  });
});

describe('switching role', () => {
  const grantsIn = (html: string) => [...html.matchAll(/name="grant" value="(.+?)".*?>(.*?)</g)];

  test('offers each role by its @RoleName, and is remembered at the next sign-in', async () => {
    const both = await addUser(clinic, 'Nurse');
    await addUser(clinic, 'Duty Doctor', both);
    for (const ward of ['broken', 'Ward 4']) {
      await clinic.sql('UPDATE nurse SET ward = $1 WHERE _id_ = $2', [
        ward,
        await clinic.call('hire', both.mobile, null),
      ]);
    }
    const browser = await signedIn(both);
    const grants = grantsIn((await browser.get('/')).html);
    expect(grants.map(([, , name]) => name)).toEqual([
      'Nurse',
      'Duty Doctor',
      'Nurse (2)',
      'Nurse, Ward 4',
    ]);

    const before = copyOf(browser);
    const expiry = () => clinic.sql('SELECT max(expires_at)::text FROM ours.sessions');
    const expiryBefore = await expiry();
    await browser.post('/account/role', { grant: grants[1][1] });
    expect((await browser.get('/')).html).toContain('Duty Doctor / en');
    expect(await before.isSignedIn()).toBe(false);
    expect(await expiry()).toEqual(expiryBefore);
    expect((await (await signedIn(both)).get('/')).html).toContain('Duty Doctor / en');
  });

  test("does not reach anyone else's role", async () => {
    await addUser(clinic, 'Duty Doctor');
    const [{ grant }] = await listGrants(clinic.host.current().runtime, { object: 'Doctor' });
    const browser = await signedIn();
    await browser.post('/account/role', { grant: grant.id });
    expect((await browser.get('/')).html).toContain('Nurse / en');
  });
});

test('every reply forbids inline scripts, other hosts and framing', async () => {
  for (const path of ['/account/sign-in', '/nothing']) {
    const { headers } = await visitor(clinic.url).get(path);
    const policy = headers.get('content-security-policy');
    expect(policy).toMatch(/default-src 'none'; script-src 'self';.*frame-ancestors 'none'/);
    expect(policy).not.toMatch(/unsafe|http|\*/);
    expect(headers.get('x-content-type-options')).toBe('nosniff');
  }
});

test('a developer is told how to sign in, only while nobody can', async () => {
  const advice = ({ log }: typeof clinic) =>
    log.filter((line) => line.includes('Nobody can sign in'));
  expect(advice(clinic)).toEqual([
    expect.stringContaining('helium invite --role "Nurse" --mobile'),
  ]);
  expect(advice(await serveClinic({}, { database: clinic.database }))).toEqual([]);
  expect(advice(await serveClinic({}, { mode: 'production' }))).toEqual([]);
  expect(advice(await serveClinic({ 'services/Staff.mez': 'unit Staff;' }))).toEqual([
    expect.stringContaining('write an @InviteUser function that returns a new Nurse'),
  ]);
});
