import { afterAll, expect, it } from 'vitest';
import { kiosk } from '../services/ussd/kiosk.ts';
import { startApp } from '../support/app.ts';
import { helium, startHelium } from '../support/cli.ts';
import { sharedProject, tempProject } from '../support/project.ts';

const app = await startApp(kiosk);
const project = sharedProject({ 'helium.json': '{}', 'App.mez': kiosk });
afterAll(project.dispose);
const where = ['--schema', app.database.schema];
const options = { cwd: project.root, env: { DATABASE_URL: app.database.url } };
const dial = (input: string | Buffer, ...args: string[]) =>
  helium(['ussd', ...args, ...where], { ...options, input });

it('shows a whole call from piped answers, in UTF-16 with any line end too', async () => {
  const input = Buffer.from('\uFEFF5\r\n1\rCafé', 'utf16le');
  const { code, stdout, stderr } = await dial(input, 'water kiosk', '--msisdn', '+254 700 000001');
  const first = '│ Kiosk\n│ 1. Report a leak\n│ 2. Nothing\n│ 9. Burst\n';
  expect(stdout).toBe(`${first}> 5\n${first}> 1\n│ Where?\n> Café\n│ Noted: Café\n`);
  expect([code, stderr]).toEqual([0, expect.stringContaining('not on the menu')]);
  expect(await app.rows("SELECT arguments->>'msisdn' AS n FROM step WHERE menu = 2")).toEqual([
    { n: '254700000001' },
  ]);
});

it('ends with the call, though its input is still open', async () => {
  const running = startHelium(['ussd', 'water kiosk', ...where], options);
  await running.waitFor(/Burst/);
  running.child.stdin.write('1\nGate\n');
  expect((await running.finished).code).toBe(0);
});

it('hangs up when the input ends', async () => {
  const { json } = await dial('1\n', 'water kiosk', '--json');
  expect(json).toMatchObject({ ok: true, ended: false, menus: [{ menuId: 1 }, { menuId: 2 }] });
});

it('fails when the function returns null, and for a name that it does not know', async () => {
  const [nothing, unknown] = await Promise.all([dial('2\n', 'water kiosk'), dial('', 'hour')]);
  expect(nothing).toMatchObject({ code: 1, stderr: expect.stringContaining('returned null') });
  expect(unknown).toMatchObject({ code: 2, stderr: expect.stringContaining('mean "hours"') });
});

it('needs no name when the app has only one menu', async () => {
  const till = `unit Till;
    @USSD("balance") MezUssdMenu balance(int menu, int selection) {
      MezUssdMenu reply = MezUssdMenu:new();
      reply.headerText = "Nil";
      return reply;
    }`;
  const { schema } = (await startApp(till)).database;
  const { root } = tempProject({ 'helium.json': '{}', 'App.mez': till });
  const [one, several] = await Promise.all([
    helium(['ussd', '--schema', schema], { ...options, cwd: root }),
    dial(''),
  ]);
  expect(one).toMatchObject({ code: 0, stdout: '│ Nil\n' });
  expect(several).toMatchObject({ code: 2, stderr: expect.stringContaining('Say which') });
});
