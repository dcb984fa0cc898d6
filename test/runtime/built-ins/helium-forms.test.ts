import { beforeAll, describe, expect, test } from 'vitest';
import { apiCaller, entitiesIn, restrict } from '../../../src/runtime/index.ts';
import type { Actor, Blob, Collection } from '../../../src/runtime/index.ts';
import { platformName } from '../../../src/database/index.ts';
import { startApp, type TestApp } from '../../support/app.ts';

const files = {
  'helium.json': JSON.stringify({ sms: { countryCode: '27' } }),
  'model/Model.mez': `
    @Role("Pilot") @Restrict("Pilot", user()) @Restrict("Clerk", union(user(), equals(name, "Bo")))
    object Pilot { string name; string phone; blob licence; }
    @Role("Clerk") object Clerk {}
    @Restrict("Pilot", user()) object Boat { string name; }`,
  'services/Port.mez': `unit Port;
    Pilot pilot(string name, string phone) {
      Pilot p = Pilot:new(); p.name = name; p.phone = phone; return p;
    }
    uuid hire(string name) { Pilot p = pilot(name, "1"); p.save(); return p._id; }
    string names(Pilot[] pilots) {
      string[] found; foreach (Pilot p: pilots) { found.append(p.name); } return String:join(found, " ");
    }
    Pilot[] selection() { return Pilot:all(); }
    Pilot[] list() { Pilot[] copy; foreach (Pilot p: Pilot:all()) { copy.append(p); } return copy; }
    Boat[] boats() { return Boat:all(); }
    string me() { return names(Pilot:user()); }
    string othersInSql() { return names(Pilot:diff(all(), user())); }
    string othersInMemory() { return names(list().select(diff(all(), user()))); }

    void tell() {
      int n = 3;
      Mez:log("tides", "count");
      Mez:alertWarn("title", "count");
      Mez:alert("count", "title");
    }
    void download(bool empty) {
      Pilot p = pilot("Al", "1");
      if (empty == false) p.licence = Blob:wrapFromString("aGk=", "al.txt", "text/plain");
      Mez:downloadFile(p, "licence");
      Mez:downloadFile(p, "licence", "copy.txt");
    }
    Boat[] ark() { Boat[] some; Boat b = Boat:new(); b.name = "Ark"; some.append(b); return some; }
    blob csv(string second) { return Mez:collectionCsv(ark(), second); }
    blob bare() { return Mez:collectionCsv(ark(), "name", false); }
    void mail() {
      Mez:emailCsv("a@example.org", ark(), "title", "title", "title");
      Mez:emailCsv(ark(), "b@example.org", "title", "title", "title", "fleet.csv");
      Mez:emailCsv("c@example.org", ark(), "title", "title", "title", false);
      Mez:emailCsv("d@example.org", "title", "title", "title", ark());
    }
    uuid send(string phone) { return MezSms:send(pilot("", phone), "phone", "title"); }
    uuid sendIn(string phone, uuid id) { return Mez:sms(pilot("", phone), "phone", "title", id); }
    uuid conversation(string key) { return MezSms:getConversationId(key); }
    void end(string key) { MezSms:endConversation(key); }`,
  'web-app/lang/en.lang': 'title = High tide\ncount = {n} boats wait.',
};

let app: TestApp;
beforeAll(async () => {
  app = await startApp(files);
});

const run = (name: string, ...given) =>
  app.runtime.transaction({ actor: apiCaller }, async (context) => {
    await context.call(app.find(name), given);
    return { alerts: context.alerts, downloads: context.downloads };
  });
const ownTable = (name: string) => platformName(app.database.schema, name);
const described = ({ name, content }: Blob) => `${name}: ${(content.bytes as Buffer).toString()}`;

describe('user()', () => {
  let al: Actor, clerk: Actor;
  beforeAll(async () => {
    const id = (await app.call('Port:hire', 'Al')) as string;
    for (const name of ['Bo', 'Cy']) await app.call('Port:hire', name);
    al = { role: 'Pilot', user: { object: 'Pilot', id } } as Actor;
    clerk = { role: 'Clerk', user: { object: 'Clerk', id } } as Actor;
  });

  const shown = (actor: Actor, name: string) =>
    app.runtime.transaction({ actor }, async (context) => {
      const all = (await context.call(app.find(name))) as Collection;
      const entities = await entitiesIn(context, await restrict(context, all));
      return entities.map((each) => each.slot(each.shape.field('name')));
    });

  test.for(['Port:selection', 'Port:list'])('restricts %s to the acting user', async (name) => {
    expect(await shown(al, name)).toEqual(['Al']);
    expect(await shown(clerk, name)).toEqual(['Bo']);
  });

  test('selects alike in SQL and in memory, and nobody for another role', async () => {
    for (const name of ['Port:othersInSql', 'Port:othersInMemory']) {
      expect(await app.callAs(al, name)).toBe('Bo Cy');
      expect(await app.call(name)).toBe('Al Bo Cy');
    }
    expect([await app.callAs(al, 'Port:me'), await app.callAs(clerk, 'Port:me')]).toEqual([
      'Al',
      '',
    ]);
  });

  test('fails on an object that is no role, and shows nothing', async () => {
    await expect(shown(al, 'Port:boats')).rejects.toThrow('user() on Boat is not supported');
  });
});

test('a log entry takes a key, and an alert a second message', async () => {
  const { alerts } = await run('Port:tell');
  expect(app.log.at(-1)).toMatchObject({ key: 'tides', message: '3 boats wait.' });
  expect(alerts).toEqual([
    { level: 'warning', text: 'High tide: 3 boats wait.' },
    { level: 'info', text: '3 boats wait. High tide' },
  ]);
});

test("downloadFile sends an object's blob", async () => {
  const { downloads } = await run('Port:download', false);
  expect(downloads.map(described)).toEqual(['al.txt: hi', 'copy.txt: hi']);
  await expect(run('Port:download', true)).rejects.toThrow('Pilot.licence is null');
});

test('the second argument of collectionCsv names the file, unless it is like an attribute', async () => {
  const file = async (name: string, ...given) =>
    described((await app.call(name, ...given)) as Blob);
  expect(await file('Port:csv', 'name.csv')).toBe('name.csv: \uFEFFname\r\nArk\r\n');
  expect(await file('Port:csv', 'fleet')).toMatch(/^fleet\.csv: /);
  expect(await file('Port:csv', '_id')).toMatch(/^Boat\.csv: \uFEFF_id/);
  expect(await file('Port:bare')).toBe('name.csv: \uFEFFArk\r\n');
  await expect(file('Port:csv', 'nmae')).rejects.toThrow('Did you mean "name"?');
});

test('emailCsv takes the recipient and the objects in either order', async () => {
  await app.call('Port:mail');
  const rows = await app.rows(
    `SELECT concat_ws(' ', recipient, name, convert_from(content, 'UTF8')) AS mail
     FROM ${ownTable('outbox')} JOIN ${ownTable('outbox_attachments')} ON message_id = id ORDER BY 1`,
  );
  expect(rows.map(({ mail }) => mail.replace(/[\s\uFEFF]+/g, ' ').trim())).toEqual([
    'a@example.org Boat.csv name Ark',
    'b@example.org fleet.csv name Ark',
    'c@example.org Boat.csv Ark',
    'd@example.org Boat.csv name Ark',
  ]);
});

test('a conversation with a number lasts until it is ended', async () => {
  const conversation = (key) => app.call('Port:conversation', key);
  await app.call('Port:sendIn', '082 555 0101', null);
  expect(await conversation('27825550101')).toBeNull();

  const first = await app.call('Port:send', '082 555 0101');
  const id = await conversation('+27825550101');
  const second = await app.call('Port:send', '27825550101');
  expect(id).toMatch(/^[\da-f-]{36}$/);
  expect([await conversation(first), await conversation(second)]).toEqual([id, id]);

  await app.call('Port:end', id);
  expect(await conversation('27825550101')).toBeNull();
  const chosen = crypto.randomUUID();
  await app.call('Port:sendIn', '27825550101', chosen);
  expect(await conversation('0825550101')).toBe(chosen);
  expect(await app.rows(`SELECT FROM ${ownTable('outbox')} WHERE channel = 'sms'`)).toHaveLength(4);
});
