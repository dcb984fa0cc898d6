import { describe, expect, test } from 'vitest';
import { serveClinic } from '../../server/account/clinic.tsx';
import { addUser, newMobile, visitor } from '../../support/users.ts';

const clinic = await serveClinic();

async function signedIn(user: { mobile: string; password: string }) {
  const browser = visitor(clinic.url);
  await browser.signIn(user);
  expect(await browser.isSignedIn()).toBe(true);
  return browser;
}

const works = async (mobile: string, password: string) =>
  (await visitor(clinic.url).signIn({ mobile, password })).status === 303;

describe('invite', () => {
  test("sends a temporary password by SMS and e-mail, and keeps it out of the app's schema and the log", async () => {
    const mobile = newMobile();
    await clinic.call('hire', `+${mobile}`, 'amara@example.org');
    const password = await clinic.secretFor(mobile);
    const text = `You have been invited to Hillside Clinic as Nurse. Sign in within 72 hours with the number ${mobile} and this temporary password: ${password}`;
    expect(await clinic.messagesTo(mobile)).toMatchObject([
      { channel: 'sms', body: text, secret: true },
    ]);
    expect(await clinic.messagesTo('amara@example.org')).toMatchObject([
      { subject: 'Your invitation to Hillside Clinic', body: text, secret: true },
    ]);
    expect(await works(mobile, password)).toBe(true);

    const [{ data }] = await clinic.sql(
      `SELECT schema_to_xml(current_schema, true, false, '')::text AS data`,
    );
    const [identity] = await clinic.sql('SELECT * FROM ours.identities WHERE mobile = $1', [
      mobile,
    ]);
    expect(data).toContain('<nurse>');
    expect(identity.password_hash).toMatch(/^\$argon2id\$/);
    expect(JSON.stringify([data, identity, clinic.log])).not.toContain(password);
  });

  test('says where the app is, if that is known', async () => {
    const own = await serveClinic({
      'helium.json': '{ "name": "Care", "publicUrl": "https://care.example.org" }',
    });
    const mobile = newMobile();
    await own.call('hire', mobile, null);
    expect((await own.messagesTo(mobile))[0].body).toContain(
      'invited to Care (https://care.example.org) as',
    );
  });

  test('leaves nothing if its transaction fails', async () => {
    const mobile = newMobile();
    await expect(clinic.call('hireAndFail', mobile)).rejects.toThrow('changed my mind');
    expect(await clinic.messagesTo(mobile)).toEqual([]);
    expect(await clinic.sql('SELECT FROM ours.identities WHERE mobile = $1', [mobile])).toEqual([]);
  });

  test('adds a role to a known number, and changes neither its password nor its address', async () => {
    const user = await addUser(clinic, 'Duty Doctor');
    const browser = await signedIn(user);
    await clinic.call('hire', user.mobile, 'someone.else@example.org');
    expect((await browser.get('/')).html).toMatch(/name="grant"[^>]*>Nurse</);
    expect(await clinic.messagesTo(user.mobile)).toMatchObject([
      { body: expect.stringContaining('as Nurse') },
    ]);
    await browser.post('/account/forgotten-password', { mobile: user.mobile });
    expect(await clinic.messagesTo('someone.else@example.org')).toEqual([]);
    expect(await works(user.mobile, user.password)).toBe(true);
  });

  test('gives the object its identity attributes at once', async () => {
    const user = await addUser(clinic, 'Duty Doctor');
    await (await signedIn(user)).post('/account/profile', { firstNames: 'Amara' });
    expect(await clinic.call('hireAndEdit', user.mobile)).toBe('Amara false');
    expect(await clinic.call('hireAndEdit', newMobile())).toMatch(/ true$/);
  });

  test('makes one identity and one password of several invitations at once', async () => {
    const mobile = newMobile();
    await Promise.all([1, 2, 3].map(() => clinic.call('hire', mobile, null)));
    const secrets = (await clinic.messagesTo(mobile)).filter(({ secret }) => secret);
    expect(secrets).toHaveLength(1);
    expect(await works(mobile, secrets[0].body!.slice(-12))).toBe(true);
  });

  test('replaces a lost invitation when repeated, and says nothing once the user has a password', async () => {
    const mobile = newMobile();
    const id = await clinic.call('hire', mobile, null);
    const lost = await clinic.secretFor(mobile);
    await clinic.call('inviteAgain', id, mobile);
    expect([
      await works(mobile, lost),
      await works(mobile, await clinic.secretFor(mobile)),
    ]).toEqual([false, true]);

    const user = await addUser(clinic, 'Nurse');
    await clinic.call('inviteAgain', user.objectId, user.mobile);
    expect(await clinic.messagesTo(user.mobile)).toEqual([]);
  });

  test('takes the object from its holder when it is given to another number', async () => {
    const user = await addUser(clinic, 'Nurse');
    const browser = await signedIn(user);
    await clinic.call('inviteAgain', user.objectId, newMobile());
    expect(await browser.isSignedIn()).toBe(false);
  });

  test('fails for what is not a number, and only warns for what is not an address', async () => {
    await expect(clinic.call('hire', 'none', null)).rejects.toThrow('invite needs a mobile number');
    const mobile = newMobile();
    await clinic.call('hire', mobile, 'n/a');
    expect(await clinic.messagesTo(mobile)).toHaveLength(1);
    expect(clinic.log).toContainEqual(expect.stringContaining('is not an e-mail address'));
  });
});

test.each([
  ['removeRole', (id: string) => clinic.call('dismiss', id)],
  ['deleting the object', (id: string) => clinic.call('erase', id)],
  ['deleting its row', (id: string) => clinic.sql('DELETE FROM nurse WHERE _id_ = $1', [id])],
])('%s ends access at the next request, and leaves any other role', async (_, remove) => {
  const user = await addUser(clinic, 'Nurse');
  const browser = await signedIn(user);
  await remove(user.objectId);
  expect(await browser.isSignedIn()).toBe(false);
  expect((await browser.signIn(user)).html).toContain('You no longer have a role');

  const nurse = await addUser(clinic, 'Nurse');
  await addUser(clinic, 'Duty Doctor', nurse);
  await remove(nurse.objectId);
  expect((await (await signedIn(nurse)).get('/')).html).toContain('Duty Doctor / en');
});

test('forcePasswordReset has the user choose a password at the next sign-in, and not before', async () => {
  const user = await addUser(clinic, 'Nurse');
  const doctor = await addUser(clinic, 'Duty Doctor', user);
  const browser = await signedIn(user);
  expect(await clinic.call('expire', user.objectId)).toBe(true);
  expect(
    await clinic.sql('SELECT _mustresetpassword FROM doctor WHERE _id_ = $1', [doctor.objectId]),
  ).toEqual([{ _mustresetpassword: true }]);
  expect(await browser.isSignedIn()).toBe(true);
  expect((await browser.signIn(user)).location).toBe('/account/new-password');
});
