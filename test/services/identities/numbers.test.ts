import { expect, it } from 'vitest';
import { addCountryCode, tablesOf } from '../../../src/services/identities/index.ts';
import { hashSecret } from '../../../src/services/identities/passwords.ts';
import { clinicFiles, serveClinic } from '../../server/account/clinic.tsx';
import { grantTo } from '../../support/jobs.ts';
import { visitor } from '../../support/users.ts';

const settings = { ...JSON.parse(clinicFiles['helium.json']), sms: { countryCode: '27' } };
const clinic = await serveClinic({ 'helium.json': JSON.stringify(settings) });
const works = async (mobile: string, password: string) =>
  (await visitor(clinic.url).signIn({ mobile, password })).status === 303;
const identities = async () => (await clinic.sql('SELECT FROM ours.identities')).length;

/** As release 0.1.0 stored a user: under the digits that were typed. */
async function earlierUser(typed: string, password = 'an old password') {
  const mobile = typed.replace(/\D/g, '');
  const [{ _id_ }] = await clinic.sql(
    'INSERT INTO nurse (_id_) VALUES (gen_random_uuid()) RETURNING _id_',
  );
  await grantTo(clinic.database, ['Nurse', _id_], { mobile });
  const update = 'UPDATE ours.identities SET password_hash = $2 WHERE mobile = $1';
  await clinic.sql(update, [mobile, await hashSecret(password)]);
  return password;
}

it.each([
  ['082 111 0001', '+27 82 111 0001'],
  ['+27 (0)82 111 0002', '082 111 0002'],
  ['0027 82 111 0003', '27821110003'],
  ['821110004', '+27 (0)82 111 0004'],
  ['12345', '1-2345'],
])('still knows someone who was stored as %s, also as %s', async (typed, other) => {
  const password = await earlierUser(typed);
  const before = await identities();
  await clinic.call('hire', other, null);
  expect(await identities()).toBe(before);
  expect([await works(typed, password), await works(other, password)]).toEqual([true, true]);
});

it('keeps two earlier identities of one phone apart, each by its own digits', async () => {
  await earlierUser('0821110005', 'the national one');
  await earlierUser('27821110005', 'the other one');
  const options = { setCode: '27', dryRun: false };
  expect((await addCountryCode(tablesOf(clinic.database), '27', options)).shared).toEqual([
    { mobile: '0821110005', with: '27821110005' },
  ]);
  expect(await works('082 111 0005', 'the national one')).toBe(true);
  expect(await works('+27821110005', 'the other one')).toBe(true);
});

it('stores a new national number with its country code, and takes either at sign-in', async () => {
  await clinic.call('hire', '082 111 0033', null);
  const password = await clinic.secretFor('27821110033');
  expect([await works('082 111 0033', password), await works('+27821110033', password)]).toEqual([
    true,
    true,
  ]);
});

it('points someone who has never signed in to the temporary password of their first invitation', async () => {
  await clinic.call('hire', '27821110034', null);
  const password = await clinic.secretFor('27821110034');
  await clinic.call('hire', '0821110034', null);
  const [second] = await clinic.messagesTo('27821110034');
  expect(second.body).toContain('the temporary password in your first invitation');
  expect(await works('27821110034', password)).toBe(true);
});

it.each(['+687751234', '+821110040'])('keeps the plus of an invitation to %s', async (typed) => {
  await clinic.call('hire', typed, null);
  await clinic.call('hire', `0${typed.slice(1)}`, null);
  const foreign = await clinic.secretFor(typed.replace('+', '00'));
  const local = await clinic.secretFor(typed.replace('+', '27'));
  expect([await works(typed, foreign), await works(`0${typed.slice(1)}`, local)]).toEqual([
    true,
    true,
  ]);
});

it('gives national digits their country for good when they are invited', async () => {
  const password = await earlierUser('0821110050');
  await clinic.call('hire', '+27821110050', null);
  const stored = await clinic.sql(
    "SELECT mobile FROM ours.identities WHERE mobile LIKE '%821110050'",
  );
  expect(stored).toEqual([{ mobile: '27821110050' }]);
  expect(await works('0821110050', password)).toBe(true);
  expect(clinic.log.join()).toContain('goes to the user who was stored as 0821110050');
});

it('warns of national digits under another code, and keeps them from its numbers once they have their own', async () => {
  const password = await earlierUser('0721110060');
  const kenyan = { 'helium.json': JSON.stringify({ ...settings, sms: { countryCode: '254' } }) };
  const moved = await serveClinic(kenyan, { database: clinic.database });
  expect(moved.log.join()).toMatch(/0721110060 is taken to be \+254721110060.*add-country-code/);

  const add = (dryRun) =>
    addCountryCode(tablesOf(clinic.database), '27', { setCode: '254', dryRun });
  const planned = await add(true);
  expect(planned.changed).toContainEqual({ from: '0721110060', to: '27721110060' });
  expect(await add(false)).toEqual(planned);
  expect((await add(false)).changed).toEqual([]);

  const before = await identities();
  await moved.call('hire', '0721110060', null);
  expect(await identities()).toBe(before + 1);
  expect(await works('072 111 0060', password)).toBe(true);
  const abroad = await visitor(moved.url).signIn({ mobile: '+27721110060', password });
  expect(abroad.status).toBe(303);
});
