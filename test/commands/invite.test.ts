import { afterAll, expect, test } from 'vitest';
import { clinicFiles, serveClinic } from '../server/account/clinic.tsx';
import { helium } from '../support/cli.ts';
import { sharedProject, tempProject } from '../support/project.ts';
import { newMobile, visitor } from '../support/users.ts';

const clinic = await serveClinic();
const project = sharedProject(clinicFiles);
afterAll(project.dispose);

function invite(args: string[], cwd = project.root) {
  const { url, schema } = clinic.database;
  return helium(['invite', '--database-url', url, '--schema', schema, ...args], { cwd });
}

const firstPage = async (mobile: string, password: string) =>
  (await visitor(clinic.url).signIn({ mobile, password })).location;

test('prints and sends a temporary password', async () => {
  const mobile = newMobile();
  const { stdout } = await invite([
    '--role',
    'duty doctor',
    '--mobile',
    `+${mobile}`,
    '--email',
    'dr@example.org',
  ]);
  const password = await clinic.secretFor('dr@example.org');
  expect(stdout).toContain(
    `${mobile} can now sign in as Duty Doctor.\nTemporary password: ${password}\n`,
  );
  expect(await firstPage(mobile, password)).toBe('/account/new-password');
});

test('sets a given password for good, and when repeated keeps the role object and the password', async () => {
  const [mobile, password] = [newMobile(), 'maize harvest moon'];
  const flags = ['--role', 'Nurse', '--mobile', mobile, '--json'];
  const first = await invite([...flags, '--password', password]);
  const again = await invite(flags);
  const [{ _id_: objectId }, ...others] = await clinic.sql('SELECT _id_ FROM nurse');
  expect(first.json).toEqual({ ok: true, role: 'Nurse', mobile, password, objectId });
  expect(again.json).toEqual({ ...first.json, password: null });
  expect(others).toEqual([]);
  expect(await firstPage(mobile, password)).toBe('/');
  expect(await clinic.messagesTo(mobile)).toEqual([]);
});

test.each([
  [['--role', 'Nruse', '--mobile', '27825550100'], 1, /no role "Nruse"[^]*Did you mean "Nurse"\?/],
  [
    ['--role', 'Porter', '--mobile', '27825550100'],
    1,
    /no @InviteUser[^]*Porter invitePorter\(\)[^]*"Nurse", "Duty Doctor"/,
  ],
  [['--role', 'Nurse', '--mobile', 'soon'], 2, /"soon" is not a mobile number/],
  [
    ['--role', 'Nurse', '--mobile', '27825550100', '--email', 'x'],
    2,
    /"x" is not an e-mail address/,
  ],
])('explains what is wrong with %j', async (args, code, message) => {
  expect(await invite(args)).toMatchObject({ code, stderr: expect.stringMatching(message) });
});

test('names an @InviteUser function that returns null, and invites nobody', async () => {
  const { root } = tempProject({
    ...clinicFiles,
    'services/Staff.mez': 'unit Staff;\n@InviteUser Nurse nobody() { return null; }',
  });
  const mobile = newMobile();
  const { code, stderr } = await invite(['--role', 'Nurse', '--mobile', mobile], root);
  expect(code).toBe(1);
  expect(stderr).toMatch(/Staff:nobody returned null[^]*services\/Staff.mez:2/);
  expect(await clinic.sql('SELECT FROM ours.identities WHERE mobile = $1', [mobile])).toEqual([]);
});
