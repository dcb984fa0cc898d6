import { beforeAll, beforeEach, expect, test } from 'vitest';
import { homeOf, menuItem, view } from '../../support/pages.ts';
import { serveApp, type TestServer } from '../../support/server.ts';
import { staff } from './staff.ts';

const select = (label: string, attribute: string, source: string) =>
  `<select label="${label}"><binding variable="loan"><attribute name="${attribute}"/></binding>
     <collectionSource function="${source}"><displayAttribute name="name"/></collectionSource></select>`;

const files = {
  ...staff,
  'web-app/lang/en.lang': 'short = There are too few.\nrefused = Refused.',
  'Model.mez': `validator enough { minval(0); }
    persistent object Shed { string name; @enough("short") int spades; }
    persistent object Key { string name; @OneToOne Loan loan via key; }
    persistent object Loan {
      int spades; @ManyToOne Shed shed via loans;
      beforeCreate { before.shed.spades = before.shed.spades - before.spades; }
    }`,
  'Lending.mez': `unit Lending; Loan loan;
    void init() { loan = Loan:new(); }
    Shed[] sheds() { return Shed:all(); }
    Key[] keys() { return Key:all(); }
    int listed() { return Shed:all().first().loans.length(); }
    void refuse() { Mez:alertError("refused"); loan.shed.save(); }
    void lend() { try { loan.save(); init(); } catch (e) { Mez:alertError("refused"); } }
    void limited() { if (Loan:all().length() < 3) { lend(); } }`,
  'web-app/views/Lending.vxml': view(
    'label="Lending" unit="Lending" init="init"',
    `${menuItem('Lending', 'Clerk')}
     <textfield label="Spades"><binding variable="loan"><attribute name="spades"/></binding></textfield>
     ${select('Shed', 'shed', 'sheds')} ${select('Key', 'key', 'keys')}
     <info label="Listed"><binding function="listed"/></info>
     <submit label="Refuse" action="refuse"/> <submit label="Lend" action="lend"/>
     <submit label="Limited" action="limited"/>`,
  ),
};

let server: TestServer;
beforeAll(async () => {
  server = await serveApp(files);
});
beforeEach(async () => {
  await server.rows(`TRUNCATE shed, key, loan; INSERT INTO shed (name, spades) VALUES ('North', 10);
    INSERT INTO key (name) VALUES ('Brass')`);
});

const books = async () =>
  Object.values(
    (
      await server.rows(
        'SELECT (SELECT count(*)::int FROM loan) AS loans, spades, (SELECT count(loan_fk)::int FROM key) AS keys FROM shed',
      )
    )[0],
  );

test('what a form has linked is stored only when the program saves it', async () => {
  const home = await homeOf(server, 'Clerk');
  const refused = await home.press('Refuse', { Spades: '2', Shed: 'North', Key: 'Brass' });
  const again = await refused.refresh();
  expect(again.text).toMatch(/Listed 0/);
  expect(await books()).toEqual([0, 10, 0]);
  expect((await again.press('Lend')).text).toMatch(/Listed 1/);
  expect(await books()).toEqual([1, 8, 1]);
});

test('a refused save is not made by a later request, until the user presses again', async () => {
  const home = await homeOf(server, 'Clerk');
  const refused = await home.press('Lend', { Spades: '99', Shed: 'North' });
  expect([refused.status, refused.value('Spades')]).toEqual([200, '99']);
  expect(refused.text).toContain('Refused.');
  await server.rows('UPDATE shed SET spades = 500');
  const again = await refused.refresh();
  expect(await books()).toEqual([0, 500, 0]);
  await again.press('Lend');
  expect(await books()).toEqual([1, 401, 0]);
});

test('simultaneous presses keep to a limit that the action checks', async () => {
  const homes = [];
  for (let count = 0; count < 8; count++) homes.push(await homeOf(server, 'Clerk'));
  const pages = await Promise.all(
    homes.map((home) => home.press('Limited', { Spades: '1', Shed: 'North' })),
  );
  expect(pages.map(({ status }) => status)).toEqual(Array(8).fill(200));
  expect(await books()).toEqual([3, 7, 0]);
});
