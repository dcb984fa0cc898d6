import { beforeAll, expect, test } from 'vitest';
import { apiCaller, Conflict } from '../../../src/runtime/index.ts';
import { startApp, type TestApp } from '../../support/app.ts';

const source = `
  enum LEVEL { Low }
  validator few { maxval(9); }
  persistent object District { string name; }
  persistent object Clinic { string name; string phone; LEVEL level; @ManyToOne District district; }
  persistent object Nurse { string name; @OneToOne Clinic clinic via nurse; }
  persistent object Balance { @few("many") int qty; @ManyToOne Clinic clinic; }
  object Note { string text; @ManyToOne Note about; }
  unit U;
  Balance chosen;
  Balance at(int qty) { return Balance:equals(qty, qty).first(); }
  string literal(int qty) { Balance b = at(qty); return String:translate("low"); }
  string computed(string key) { Balance b = at(1); chosen = b; return String:translate(key); }
  string all() {
    string s;
    foreach (Balance b: Balance:all()) { s = s + String:translate("name"); }
    return s;
  }
  void tell() { Balance b = at(1); Mez:alert("low"); Mez:log("low"); }
  void send() {
    Balance b = at(1);
    Clinic to = Clinic:new(); to.phone = "27820000001";
    Mez:sms(to, "phone", "low");
    Mez:email("a@example.org", "name", "name", "low");
  }
  string inMemory() {
    Note note = Note:new(); note.about = Note:new(); note.about.text = "inner";
    return String:translate("note");
  }
  string refusal() {
    chosen = at(1);
    Clinic loaded = chosen.clinic;
    try { chosen.qty = 10; } catch (e) { return e.message; }
    return "";
  }`;

let app: TestApp;
beforeAll(async () => {
  app = await startApp({
    'App.mez': source,
    'web-app/lang/en.lang': `
      low = {b.clinic.name} in {b.clinic.district.name} has {b.qty}
      name = {b.clinic.name}
      unit = {U:chosen.clinic.district.name}
      far = {b.clinic.nurse.name}: {b.clinic.level}
      note = {note.about.text}{note.about.about.text}
      many = Too many for {U:chosen.clinic.name}
      misspelt = {b.clinik.name}
      absent = {other.name}
      enum.LEVEL.Low = Running low`,
    'sql-scripts/rows.sql': `
      INSERT INTO district (_id_, name) VALUES (md5('d')::uuid, 'Hills');
      INSERT INTO clinic (_id_, name, level, district_fk)
        VALUES (md5('n')::uuid, 'N<rth', 'Low', md5('d')::uuid), (md5('s')::uuid, 'South', NULL, NULL);
      INSERT INTO nurse (name, clinic_fk) VALUES ('Ada', md5('n')::uuid);
      INSERT INTO balance (qty, clinic_fk) VALUES (1, md5('n')::uuid), (2, md5('s')::uuid), (3, NULL);`,
  });
});

test.for([
  ['literal', 1, 'N<rth in Hills has 1'],
  ['literal', 2, 'South in  has 2'],
  ['literal', 3, ' in  has 3'],
  ['computed', 'low', 'N<rth in Hills has 1'],
  ['computed', 'unit', 'Hills'],
  ['computed', 'far', 'Ada: Running low'],
] as const)('%s(%s) loads what its message shows', async ([name, given, text]) => {
  expect(await app.call(`U:${name}`, given)).toBe(text);
});

test('a chain of in-memory objects needs no waiting', async () => {
  expect([app.find('U:inMemory').effect, await app.call('U:inMemory')]).toEqual(['pure', 'inner']);
});

test('a loop loads a relationship once for all its objects', async () => {
  app.statements.length = 0;
  expect(await app.call('U:all')).toHaveLength('N<rthSouth'.length);
  expect(app.statements).toHaveLength(2);
});

test('alerts and log entries are filled in', async () => {
  const alerts = await app.runtime.transaction({ actor: apiCaller }, async (context) => {
    await context.call(app.find('U:tell'));
    return context.alerts;
  });
  expect([alerts[0].text, app.log.at(-1)!.message]).toEqual(Array(2).fill('N<rth in Hills has 1'));
});

test('an SMS is filled in, and an e-mail with its values escaped', async () => {
  await app.call('U:send');
  const sent = JSON.stringify(
    await app.rows(`SELECT * FROM ${app.database.schema}__helium.outbox`),
  );
  expect(sent).toContain('N<rth in Hills has 1');
  expect(sent).toContain('N&lt;rth in Hills has 1');
});

test("a validator's message follows the links that are in memory", async () => {
  expect(await app.call('U:refusal')).toContain('Too many for N<rth');
});

const warningsAbout = (key: string) =>
  app.log.filter(({ message }) => message.includes(`"${key}"`)).map(({ message }) => message);

test('what a computed key leaves unfilled is logged, once', async () => {
  expect(await app.call('U:computed', 'misspelt')).toBe('{b.clinik.name}');
  await app.call('U:computed', 'misspelt');
  expect(warningsAbout('misspelt')).toEqual([
    'Nothing fills {b.clinik.name} in the message "misspelt", so it is shown as written.',
  ]);
});

test('the warning is not lost with an attempt that is run again', async () => {
  let attempts = 0;
  await app.runtime.transaction({ actor: apiCaller }, async (context) => {
    await context.call(app.find('U:computed'), ['absent']);
    if (++attempts === 1) throw new Conflict([]);
  });
  expect([attempts, warningsAbout('absent').length]).toEqual([2, 1]);
});
