import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { platformSchema } from '../../../src/database/index.ts';
import { type Entries, homeOf, type Page } from '../../support/pages.ts';
import { serveApp, type TestServer } from '../../support/server.ts';
import { clinics, seedClinics } from './clinics.ts';

let server: TestServer;
let home: Page;

beforeAll(async () => {
  server = await serveApp(clinics);
  // A row that is older than its validator can hold a null, which is otherwise hard to come by.
  const [{ conname }] = await server.rows(
    "SELECT conname FROM pg_constraint WHERE conrelid = 'clinic'::regclass AND conname LIKE '%name_notnull%'",
  );
  await server.rows(`ALTER TABLE clinic DROP CONSTRAINT "${conname}"`);
  await seedClinics(server);
  home = await homeOf(server, 'Clerk');
});
beforeEach(() => seedClinics(server));

const open = (view = 'Details') => home.go(`/view/${view}`);
const change = (assignments: string) => server.rows(`UPDATE clinic SET ${assignments}`);
const stored = async (expression: string) =>
  (await server.rows(`SELECT (${expression})::text AS value FROM clinic ORDER BY name`))[0].value;
const runs = async () => (await server.rows('SELECT FROM run')).length;
const idOf = (table: string, name: string) => `(SELECT _id_ FROM ${table} WHERE name = '${name}')`;
const districtName = '(SELECT name FROM district WHERE _id_ = district_fk)';
const permit = "convert_from(permit, 'UTF8')";
const setPermit = (text: string) =>
  `permit = '${text}', permit_fname__ = 'permit.txt', permit_size__ = ${text.length}`;
const pages = () => `"${platformSchema(server.database.schema)}".pages`;
const pageId = ({ form }: Page) => new URL(form.action, server.url).searchParams.get('page');
const changed = 'Someone else changed this while you were editing';

/** The label, someone else's change, how that reads, the user's entry, and the column before and after. */
const fields: [string, string, string, Entries[string], string, string, string][] = [
  ['Phone', "phone = 'new'", 'new', 'mine', 'phone', 'new', 'mine'],
  ['Notes', "notes = 'second'", 'second', 'a\r\nb', 'notes', 'second', 'a\nb'],
  ['Beds', 'beds = 2', '2', '', 'coalesce(beds, -1)', '2', '-1'],
  ['Fee', 'fee = 2.5', '2.5', '3,5', 'fee', '2.5', '3.5'],
  [
    'Founded',
    "founded = '2021-01-01'",
    '2021-01-01',
    '2022-01-01',
    'founded',
    '2021-01-01',
    '2022-01-01',
  ],
  [
    'Inspected',
    "inspected = '2024-03-10 10:00:30'",
    '2024-03-10',
    '2024-03-11T12:00',
    'inspected::date',
    '2024-03-10',
    '2024-03-11',
  ],
  ['Kind', "kind = 'Mobile'", 'Mobile', 'Post', 'kind', 'Mobile', 'Post'],
  [
    'District',
    `district_fk = ${idOf('district', 'Coast')}`,
    'Coast',
    'Plains',
    districtName,
    'Coast',
    'Plains',
  ],
  ['Extra', `extra = '{"a": 2}'`, '{', '{"a": 3}', "extra->>'a'", '2', '3'],
  [
    'Permit',
    setPermit('theirs'),
    'permit.txt',
    new File(['mine'], 'mine.txt'),
    permit,
    'theirs',
    'mine',
  ],
];

describe('a field that the user left alone', () => {
  test("keeps someone else's value, whatever its kind, and is then shown with it", async () => {
    const form = await open();
    await change(`${fields.map(([, theirs]) => theirs).join()}, open = true, pin = 'two'`);
    const saved = await form.press('Save', { Name: 'South' });
    for (const [, , , , column, theirs] of fields) expect(await stored(column)).toBe(theirs);
    expect(await stored('name, open, pin')).toBe('(South,t,two)');
    expect([saved.value('Phone'), saved.value('Open'), await runs()]).toEqual(['new', 'on', 1]);
  });

  test('does not clear a value that was null when it was shown', async () => {
    await change('phone = NULL, open = NULL, kind = NULL, name = NULL');
    const form = await open();
    await change("phone = 'new', open = true, kind = 'Post', name = 'Named'");
    await form.press('Save');
    expect([await stored('name, phone, open, kind'), await runs()]).toEqual([
      '(Named,new,t,Post)',
      1,
    ]);
  });

  test('keeps the detail that its control cannot show', async () => {
    await change(
      `phone = E'a\\nb', notes = E'c\\r\\nd', district_fk = ${idOf('district', 'Closed')}`,
    );
    await (await open()).press('Save');
    expect([await stored('phone'), await stored('notes')]).toEqual(['a\nb', 'c\r\nd']);
    expect(await stored(`extract(second FROM inspected)::int, ${districtName}`)).toBe(
      '(45,Closed)',
    );
  });

  test('still binds false for null in a checkbox, and null for an empty variable', async () => {
    await change('open = NULL');
    const saved = await (await open()).press('Save');
    expect(await stored('open')).toBe('false');
    expect(saved.text).toContain('No memo Yes');
  });

  test('is still reported if it is required and null, whoever emptied it', async () => {
    const form = await open();
    await change('name = NULL');
    const refused = await form.press('Save');
    expect([refused.text.includes('Give it a name'), refused.value('Name')]).toEqual([true, '']);
    expect((await refused.press('Save')).text).toContain('Give it a name');
    expect(await runs()).toBe(0);
  });
});

describe('a field that both changed', () => {
  test.for(fields)(
    '%s is refused with the other value, and stored by the next press',
    async (row) => {
      const [label, theirs, told, entry, column, before, after] = row;
      const form = await open();
      await change(theirs);
      const refused = await form.press('Save', { [label]: entry, Name: 'South', Memo: 'typed' });
      expect(refused.text).toContain(`${changed}, so nothing was saved. It is now “${told}`);
      expect(refused.control(label)['aria-invalid']).toBe('true');
      expect([await stored(column), await stored('name'), await runs()]).toEqual([
        before,
        'North',
        0,
      ]);
      expect([refused.value('Name'), refused.value('Memo')]).toEqual(['South', 'typed']);

      await refused.press('Save');
      expect([await stored(column), await stored('name'), await runs()]).toEqual([
        after,
        'South',
        1,
      ]);
    },
  );

  test('is no conflict if they made the same change', async () => {
    const form = await open();
    await change(`phone = 'new', fee = 2.5, open = true, ${setPermit('same')},
      extra = '{"a": 2, "bb": 1}', district_fk = ${idOf('district', 'Coast')}`);
    await form.press('Save', {
      ...{ Phone: 'new', Fee: '2,50', Open: true, District: 'Coast', Extra: '{"bb":1,"a":2}' },
      Permit: new File(['same'], 'permit.txt'),
    });
    expect(await runs()).toBe(1);
  });

  test('is no conflict if only the spelling of the value was changed', async () => {
    const form = await open();
    await change('fee = 2.5');
    await form.press('Save', { Fee: '1.50' });
    expect([await stored('fee'), await runs()]).toEqual(['2.5', 1]);
  });

  test("is no conflict if someone else's form only turned a checkbox's null into false", async () => {
    await change('open = NULL');
    const [mine, theirs] = [await open(), await open()];
    await theirs.press('Save');
    await mine.press('Save', { Open: true });
    expect(await stored('open')).toBe('true');
  });

  test('is a conflict for a file of the same name and size', async () => {
    await change(setPermit('aaa'));
    const form = await open();
    await change(setPermit('bbb'));
    expect((await form.press('Save', { Permit: new File(['c'], 'c.txt') })).text).toContain(
      changed,
    );
  });

  test('is refused again after a further change, and can then be given its first value', async () => {
    const form = await open();
    await change("phone = 'new'");
    const refused = await form.press('Save', { Phone: 'mine' });
    await change('phone = NULL');
    const again = await (await refused.refresh()).press('Save');
    expect(again.text).toContain('It is now empty.');
    await again.press('Save', { Phone: 'old' });
    expect(await stored('phone')).toBe('old');
  });

  test('lets only one of two simultaneous submits through', async () => {
    const forms = [await open(), await open()];
    const replies = await Promise.all(
      forms.map((form, n) => form.press('Save', { Phone: `${n}` })),
    );
    const winner = Number(await stored('phone'));
    expect(replies.map(({ text }) => text.includes(changed))).toEqual([winner === 1, winner === 0]);
  });

  test('does not tell a password', async () => {
    const form = await open();
    await change("pin = 'hunter2'");
    const refused = await form.press('Save', { Pin: 'mine' });
    expect([refused.text.includes(changed), refused.html.includes('hunter2')]).toEqual([
      true,
      false,
    ]);
  });

  test.for(['Secret', 'Closed'])(
    'does not name %s, which the user is not offered',
    async (name) => {
      const form = await open();
      await change(`district_fk = ${idOf('district', name)}`);
      const refused = await form.press('Save', { District: 'Not specified' });
      expect(refused.text).toContain(`${changed}, so nothing was saved. Submit again`);
      expect(refused.html).not.toContain(name);
      await refused.press('Save');
      expect(await stored('district_fk')).toBeNull();
    },
  );

  test('stops the action of a row, and one that was confirmed', async () => {
    const [first, second] = [await open(), await open()];
    await change("phone = 'new'");
    expect((await first.press('Pick', { Phone: 'mine' })).text).toContain(changed);

    const entries = { Phone: 'mine', Permit: new File(['held'], 'held.txt') };
    expect((await second.press('Ask', entries)).text).toContain('Really?');
    const refused = await second.post({
      ...second.fields('Ask', { Phone: 'mine' }),
      _confirmed: 'true',
    });
    expect([refused.text.includes(changed), await stored('phone')]).toEqual([true, 'new']);
    await refused.press('Save');
    expect(await stored(`phone, ${permit}`)).toBe('(mine,held)');
  });
});

describe.for([
  ['a validation problem', 'Save', { Beds: 'many' }],
  ['a failed action', 'Fail', {}],
] as const)('a form that is shown again after %s', ([, button, entries]) => {
  test('compares an edit with what the user first saw', async () => {
    const form = await open();
    const first = await form.press(button, { ...entries, Phone: 'mine' });
    await change("phone = 'new'");
    const refused = await (await first.go(first.form.action)).press('Save', { Beds: '1' });
    expect([refused.text.includes(changed), refused.value('Phone')]).toEqual([true, 'mine']);
  });

  test('does not count its untouched fields as edits', async () => {
    const form = await open();
    await change("phone = 'new'");
    const again = await form.press(button, { ...entries, Name: 'South' });
    expect(again.value('Phone')).toBe('new');
    await change("phone = 'newer', open = true");
    await again.press('Save', { Beds: '1' });
    expect(await stored('name, phone, open')).toBe('(South,newer,t)');
  });
});

describe('a binding through several steps', () => {
  const names = async () =>
    (await server.rows('SELECT name FROM district')).map(({ name }) => name);

  test('does not write to an object that someone else has linked, until the user is told', async () => {
    const [untouched, edited] = [await open('Linked'), await open('Linked')];
    await change(`district_fk = ${idOf('district', 'Coast')}`);
    await untouched.press('Save');
    const refused = await edited.press('Save', { Area: 'Highlands' });
    expect(refused.text).toMatch(/linked a different record.*It is now “Coast”/);
    expect(await stored(districtName)).toBe('Coast');
    await refused.press('Save');
    expect(await stored(districtName)).toBe('Highlands');
  });

  test('tells nothing of an object that @Restrict now withholds, and gives the typing back', async () => {
    const form = await open('Linked');
    await change(`district_fk = ${idOf('district', 'Secret')}`);
    const refused = await form.press('Save', { Area: 'Highlands' });
    expect(refused.text).toMatch(/What you entered.*Area Highlands.*no longer see or change it/);
    expect(refused.html).not.toContain('Secret');
    await refused.press('Save');
    expect(await names()).not.toContain('Highlands');
  });

  test.for([
    'UPDATE clinic SET district_fk = NULL',
    "UPDATE clinic SET district_fk = NULL; DELETE FROM district WHERE name = 'Hills'",
  ])('stops only an edit of the object that has gone: %s', async (statement) => {
    const [untouched, edited] = [await open('Linked'), await open('Linked')];
    await server.rows(statement);
    await untouched.press('Save', { Name: 'South' });
    const refused = await edited.press('Save', { Area: 'Highlands' });
    expect([refused.status, refused.value('Area'), await runs()]).toEqual([200, 'Highlands', 1]);
    expect(refused.text).toContain('someone else has removed its record');
    await refused.press('Save', { Area: '' });
    expect([await stored('name'), await runs()]).toEqual(['South', 2]);
  });
});

describe('an object that was deleted meanwhile', () => {
  const gone = 'Someone else has removed a record that this form was showing';

  test('is reported at every press, with the typing and the file kept', async () => {
    let form = await open();
    await server.rows('DELETE FROM clinic');
    for (const entries of [
      { Phone: 'mine', Permit: new File(['a'], 'a.txt') },
      {},
      { Notes: 'more' },
    ]) {
      form = await form.press('Save', entries as Entries);
      expect([form.status, form.value('Phone'), form.text.includes(gone)]).toEqual([
        200,
        'mine',
        true,
      ]);
      expect(form.text).toContain('Chosen: a.txt');
    }
    expect([form.value('Notes'), await runs()]).toEqual(['more', 0]);
  });

  test('stops the action though nothing was typed', async () => {
    const form = await open();
    await server.rows('DELETE FROM clinic');
    const again = await (await form.press('Save')).press('Save');
    expect([again.status, again.text.includes(gone)]).toEqual([200, true]);
  });

  test.for(['Guarded', 'Titled'])('gives the typing back on %s, which needs it', async (view) => {
    const form = await open(view);
    await server.rows('DELETE FROM clinic');
    const refused = await form.press('Save', { Name: 'South' });
    expect([refused.status, refused.text.includes(gone)]).toEqual([200, true]);
    expect(refused.text).toMatch(/What you entered.*Name South/);
  });

  test("does not pass its edits on to the function's next object", async () => {
    await server.rows("INSERT INTO clinic (name, phone) VALUES ('West', 'theirs')");
    const form = await open('Queue');
    await server.rows("DELETE FROM clinic WHERE name = 'North'");
    await (await form.press('Save', { Phone: 'mine' })).press('Save');
    expect(await stored('phone')).toBe('theirs');
  });
});

describe("the app's own doing", () => {
  test('is not a conflict, in the same render, a repeated one or an update of a widget', async () => {
    const refused = await (await open('Counted')).press('Save', { Name: '', Looks: '50' });
    const sort = refused.find('button', 'Clinic');
    await refused.post({ [sort.name]: sort.value }, { 'hx-request': 'true' });
    expect(await stored('looks')).toBe('3');
    await refused.press('Save', { Name: 'South' });
    expect(await stored('name, looks')).toBe('(South,51)');
  });

  test("does not hide someone else's change", async () => {
    const form = await open('Counted');
    await change('looks = 20');
    const sort = form.find('button', 'Clinic');
    await form.post({ [sort.name]: sort.value }, { 'hx-request': 'true' });
    expect((await form.press('Save', { Looks: '50' })).text).toContain('It is now “21”');
  });

  test('can point a function at another object, which does not get the edits', async () => {
    const form = await open('Queue');
    await server.rows("INSERT INTO clinic (name, phone, notes) VALUES ('East', 'theirs', 'kept')");
    const saved = await form.press('Save', { Phone: 'mine' });
    expect(await stored('name, phone, notes')).toBe('(East,theirs,kept)');
    expect(await server.rows("SELECT name FROM clinic WHERE phone = 'mine'")).toEqual([
      { name: 'North' },
    ]);
    expect(saved.text).toContain('went to the record that the form was showing');
  });
});

test("a gallery keeps someone else's choice, and reports a different one", async () => {
  const photos = await server.rows('SELECT _id_ AS id FROM photo ORDER BY name');
  const choose = (page: Page, id?: string) => {
    const radio = page.all('input').find((each) => each.type === 'radio' && 'checked' in each)!;
    return page.post({ ...page.fields('Save'), [radio.name]: id ?? radio.value });
  };
  const [untouched, edited] = [await open('Pictures'), await open('Pictures')];
  await change(`photo_fk = '${photos[1].id}'`);
  await choose(untouched);
  const refused = await choose(edited, photos[2].id);
  expect(refused.text).toContain('It is now “Photo 2”');
  expect(await stored('photo_fk')).toBe(photos[1].id);
  await choose(refused);
  expect(await stored('photo_fk')).toBe(photos[2].id);
});

test('an invitation does not bring back a number that someone else has replaced', async () => {
  await server.rows(`WITH made AS (INSERT INTO guest DEFAULT VALUES RETURNING _id_)
    UPDATE clinic SET contact_fk = (SELECT _id_ FROM made)`);
  const invite = async (form: Page, last: number) =>
    form.press('Save', { Mobile: `+2782111000${last}` });
  await invite(await open('Contact'), 1);
  const [untouched, edited] = [await open('Contact'), await open('Contact')];
  await invite(await open('Contact'), 2);
  expect((await untouched.press('Save')).value('Mobile')).toContain('27821110002');
  const refused = await invite(edited, 3);
  expect(refused.text).toMatch(/It is now “\+?27821110002”/);
  expect((await refused.press('Save')).value('Mobile')).toContain('27821110003');
});

test('a second tab does not undo what the first has saved of a new object', async () => {
  const first = await open('Fresh');
  const second = await first.refresh();
  await first.press('Save', { Name: 'East', Phone: 'first' });
  const refused = await second.press('Save', { Name: 'Easter' });
  expect(refused.text).toContain('It is now “East”');
  await refused.press('Save');
  expect(await stored('name, phone')).toBe('(Easter,first)');
});

test('going back starts from the current values', async () => {
  const form = await open();
  await form.press('Save', { Phone: 'first' });
  await (await form.refresh()).press('Save', { Phone: 'second' });
  expect([await stored('phone'), await runs()]).toEqual(['second', 2]);
});

test('a page that has no baselines, as release 0.1.0 stored them, still submits', async () => {
  const form = await open();
  const stripped = await server.rows(
    `UPDATE ${pages()} SET state = (state::jsonb - 'baselines')::text
     WHERE id = $1 AND state::jsonb ? 'baselines' RETURNING id`,
    [pageId(form)],
  );
  expect(stripped).toHaveLength(1);
  const refused = await form.press('Save', { Phone: 'mine', Beds: 'many' });
  await refused.press('Save', { Beds: '4' });
  expect(await stored('phone, beds, extract(second FROM inspected)::int')).toBe('(mine,4,45)');
});

test('a long text does not make the stored page large', async () => {
  await change("notes = repeat('long ', 20000)");
  const size = `SELECT length(state::text) AS size FROM ${pages()} WHERE id = $1`;
  const form = await open('Short');
  await change("notes = repeat('other ', 20000)");
  for (const page of [form, await form.press('Save', { Notes: 'mine' })])
    expect((await server.rows(size, [pageId(page)]))[0].size).toBeLessThan(8000);
});
