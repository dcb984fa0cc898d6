import { beforeAll, describe, expect, test } from 'vitest';
import { homeOf, menuItem, type Page, view } from '../../support/pages.ts';
import { serveApp, type TestServer } from '../../support/server.ts';
import { staff } from './staff.ts';

const owner = '00000000-0000-4000-8000-000000000001';

/** The app trusts whatever its select is bound to, and checks nothing itself. */
const files = {
  ...staff,
  'Model.mez': `persistent object Badge { string name; bool granted; }
    persistent object Payout { string note; }
    @Restrict("Clerk", equals(open, true)) persistent object Vault { string name; bool open; }
    persistent object Key { @ManyToOne Vault vault via keys; }`,
  'sql-scripts/seed.sql': `
    INSERT INTO badge (_id_, name, granted) VALUES (gen_random_uuid(), 'reader', true), ('${owner}', 'owner', false);
    INSERT INTO vault (_id_, name, open) VALUES (gen_random_uuid(), 'lobby', true), ('${owner}', 'crypt', false);
    INSERT INTO key (_id_, vault_fk) VALUES (gen_random_uuid(), '${owner}');`,
  'Bank.mez': `unit Bank; Badge badge; Vault vault; Key key; string note; string limit; blob paper;
    void init() { Key[] keys = Key:all(); key = keys.first(); }
    Badge[] badges() { return Badge:equals(granted, true); }
    Vault[] vaults() { return Vault:all(); }
    int vaultCount() { Vault[] all = Vault:all(); return all.length(); }
    bool isOwner() { if (badge == null) { return false; } return badge.name == "owner"; }
    void pay() { Payout payout = Payout:new(); payout.note = note; payout.save(); }`,
  'web-app/views/Counter.vxml': view(
    'label="Counter" unit="Bank" init="init"',
    `${menuItem('Counter', 'Clerk')}
     <select label="Badge"><binding variable="badge"/>
       <collectionSource function="badges"><displayAttribute name="name"/></collectionSource></select>
     <select label="Vault"><binding variable="vault"/>
       <collectionSource function="vaults"><displayAttribute name="name"/></collectionSource></select>
     <info label="Vaults"><binding function="vaultCount"/></info>
     <info label="Opens"><binding variable="key"><attribute name="vault.name"/></binding></info>
     <textfield label="Rename"><binding variable="key"><attribute name="vault.name"/></binding></textfield>
     <select label="Fits"><binding variable="key"><attribute name="vault"/></binding>
       <collectionSource function="vaults"><displayAttribute name="name"/></collectionSource></select>
     <textfield label="Note"><binding variable="note"/></textfield>
     <fileupload label="Paper"><binding variable="paper"/></fileupload>
     <info label="Filed"><binding variable="paper"/></info>
     <textfield label="Limit"><visible function="isOwner"/><binding variable="limit"/></textfield>
     <button label="Empty the safe" action="pay"><visible function="isOwner"/></button>
     <submit label="Apply"/> <submit label="Pay" action="pay"/>`,
  ),
  'web-app/views/Lobby.vxml': view(
    'label="Lobby"',
    `${menuItem('Lobby', 'Guest')}<info value="x"/>`,
  ),
};

let server: TestServer;
let first: Page;
/** As someone who really is an owner sees it, and so learns its ids and tokens. */
let owners: Page;
const counter = () => first.go('/');
const payouts = async (note: string | null) =>
  (await server.rows('SELECT FROM payout WHERE note IS NOT DISTINCT FROM $1', [note])).length;

beforeAll(async () => {
  server = await serveApp(files);
  await server.rows('UPDATE badge SET granted = true');
  owners = await (await homeOf(server, 'Clerk')).press('Apply', { Badge: 'owner' });
  await server.rows(`UPDATE badge SET granted = name <> 'owner'`);
  first = await homeOf(server, 'Clerk');
});

async function expectRefused(request: () => Promise<Page>, logged: RegExp) {
  server.log.length = 0;
  const page = await request();
  expect(page.status).toBe(403);
  expect(page.text).not.toContain('Empty the safe');
  expect(server.log.find((line) => line.startsWith('warn: Refused Request'))).toMatch(logged);
}

describe('what was not shown is refused and logged:', () => {
  test('an option whose id is known', async () => {
    const page = await counter();
    expect(owners.value('Badge')).toBe(owner);
    const fields = { ...page.fields('Apply'), [page.control('Badge').name]: owner };
    await expectRefused(() => page.post(fields), /an option of .*Counter\.vxml/);
  });

  test('a hidden action', async () => {
    const page = await counter();
    await expectRefused(() => page.post(owners.fields('Empty the safe')), /the action/);
    expect(await payouts(null)).toBe(0);
  });

  test('a hidden input', async () => {
    const page = await counter();
    const fields = { ...page.fields('Pay', { Note: 'over' }), [owners.control('Limit').name]: '9' };
    await expectRefused(() => page.post(fields), /the input/);
    expect(await payouts('over')).toBe(0);
  });

  test.each(['constructor', '__proto__', ''])('a token of "%s"', async (token) => {
    const page = await counter();
    await expectRefused(() => page.post({ _do: token }, { 'hx-request': 'true' }), /the action/);
  });

  test("another role's view, with or without a page to come from", async () => {
    const { href } = (await counter()).find('a', 'Counter');
    await expectRefused(() => first.go(href.replace('Counter', 'Lobby')), /the view "Lobby"/);
    await expectRefused(() => first.go('/view/Lobby'), /the view "Lobby"/);
  });

  test("another user's file", async () => {
    const filed = await (
      await owners.refresh()
    ).press('Apply', { Paper: new File(['p'], 'p.txt') });
    const { href } = filed.find('a', 'p.txt');
    expect((await filed.go(href)).html).toBe('p');
    await expectRefused(() => first.go(href), /the file/);
  });
});

test("another user's page is as good as none", async () => {
  expect((await first.go(owners.url)).text).toMatch(/^(?!.*Empty the safe).*has expired/);
});

test('a post without the CSRF token does nothing', async () => {
  const page = await counter();
  const refused = await page.post({ ...page.fields('Pay', { Note: 'forged' }), _csrf: 'guess' });
  expect([refused.status, await payouts('forged')]).toEqual([403, 0]);
});

describe('a replayed submit acts once', () => {
  test('one after the other', async () => {
    const page = await counter();
    await page.press('Pay', { Note: 'twice' });
    expect((await page.press('Pay', { Note: 'twice' })).text).toContain('already been sent');
    expect(await payouts('twice')).toBe(1);
  });

  test('all at the same moment', async () => {
    const page = await counter();
    const replies = await Promise.all(
      [1, 2, 3, 4, 5].map(() => page.press('Pay', { Note: 'race' })),
    );
    expect(replies.map(({ status }) => status)).toEqual([200, 200, 200, 200, 200]);
    expect(await payouts('race')).toBe(1);
  });
});

test('@Restrict filters what widgets show and set, and not what presenters see', async () => {
  const page = await counter();
  expect(page.options('Vault').map(({ text }) => text)).toEqual(['Not specified', 'lobby']);
  expect(page.text).toContain('Vaults 2');
  expect(page.html).not.toContain('crypt');
  await page.press('Apply');
  expect(
    await server.rows(`SELECT FROM vault JOIN key ON vault_fk = vault._id_ WHERE name = 'crypt'`),
  ).toHaveLength(1);
});
