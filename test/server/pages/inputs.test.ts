import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { readText, textForInput } from '../../../src/server/pages/widgets/input-text.ts';
import { pageTranslator } from '../../../src/server/pages/display-text.ts';
import { homeOf, menuItem, type Page, view } from '../../support/pages.ts';
import { serveApp, type TestServer } from '../../support/server.ts';
import { pixel } from './pixel.ts';
import { staff } from './staff.ts';
import { cells } from './tables.ts';

const input = (element: string, label: string, attribute: string, more = '') =>
  `<${element} label="${label}"><binding variable="parcel"><attribute name="${attribute}"/></binding>${more}</${element}>`;

const files = {
  ...staff,
  'helium.json': '{"timeZone": "Africa/Nairobi"}',
  'web-app/lang/en.lang': 'needed = Say what it is.\nenum.SIZE.Large = Big one',
  'Model.mez': `validator needed { notnull(); } enum SIZE { Small, Large }
    persistent object Depot { string name; }
    object Route { string name; }
    persistent object Parcel {
      @needed("needed") string name; int count; decimal weight; string notes; bool fragile;
      date due; datetime sent; SIZE size; blob slip; @ManyToOne Depot depot via parcels;
    }`,
  'sql-scripts/seed.sql': `INSERT INTO depot (_id_, name) VALUES (gen_random_uuid(), 'North')`,
  'Post.mez': `unit Post; Parcel parcel; Parcel missing; Route route; string story; string contact;
    void init() { parcel = Parcel:new(); }
    void recall() { contact = "ask at the desk"; }
    void keep() { parcel.save(); }
    void file() { keep(); init(); }
    Parcel[] crates() { return Parcel:beginsWith(name, "crate"); }
    void fail() { throw "no"; }
    void fetch() { Mez:downloadFile(parcel.slip); }
    Depot[] depots() { return Depot:all(); }
    Route[] routes() { Route[] all; Route one = Route:new(); one.name = "Coast"; all.append(one); return all; }`,
  'web-app/views/Form.vxml': view(
    'label="Form" unit="Post" init="init"',
    `${menuItem('Form', 'Clerk')}
     ${input('textfield', 'Name', 'name')} ${input('textfield', 'Count', 'count')}
     ${input('textfield', 'Weight', 'weight')} ${input('textarea', 'Notes', 'notes')}
     ${input('checkbox', 'Fragile', 'fragile')} ${input('datefield', 'Due', 'due')}
     ${input('datefield', 'Sent', 'sent')} ${input('fileupload', 'Slip', 'slip')}
     ${input('select', 'Size', 'size', '<enum>SIZE</enum>')}
     ${input('select', 'Depot', 'depot', '<collectionSource function="depots"><displayAttribute name="name"/></collectionSource>')}
     <select label="Route"><binding variable="route"/>
       <collectionSource function="routes"><displayAttribute name="name"/></collectionSource></select>
     <textfield label="Nowhere"><binding variable="missing"><attribute name="notes"/></binding></textfield>
     <code label="Story"><binding variable="story"/></code>
     <info label="Told" allowMarkdown="true"><binding variable="story"/></info>
     <info label="Via"><binding variable="route"><attribute name="name"/></binding></info>
     ${input('info', 'Bound', 'notes')}
     <submit label="Save" action="keep"/> <submit label="Fail" action="fail"/>
     <button label="Cancel"/> <button label="Fetch" action="fetch"/>`,
  ),
  'web-app/views/Kinds.vxml': view(
    'label="Kinds" unit="Post"',
    `${menuItem('Kinds', 'Clerk', 2)}
     ${['email', 'tel', 'url', 'number', 'password', 'text'].map((kind) => `<textfield label="${kind}" datatype="${kind}"><binding variable="contact"/></textfield>`).join('')}
     <submit label="Save"/> <button label="Recall" action="recall"/>`,
  ),
  'web-app/views/Register.vxml': view(
    'label="Register" unit="Post" init="init"',
    `${menuItem('Register', 'Clerk', 3)} ${input('textfield', 'Name', 'name')}
     <submit label="File" action="file"/>
     <table><collectionSource function="crates"/>
       <column heading="Crate"><attributeName>name</attributeName></column>
       <rowAction label="Amend"><binding variable="parcel"/></rowAction></table>`,
  ),
};

let server: TestServer;
let first: Page;
const form = () => first.go('/');
const parcel = async (name: string, columns: string) =>
  (await server.rows(`SELECT ${columns} FROM parcel WHERE name = $1`, [name]))[0];

beforeAll(async () => {
  server = await serveApp(files);
  first = await homeOf(server, 'Clerk');
});

describe('a submit', () => {
  test("converts and binds every kind of input, with times in the user's zone", async () => {
    const saved = await (
      await form()
    ).press('Save', {
      ...{ Name: 'all', Count: ' 3 ', Weight: '2,5', Notes: 'a\r\nb', Fragile: true },
      ...{ Due: '2024-03-09', Sent: '2024-03-09T14:30', Size: 'Big one', Depot: 'North' },
      Route: 'Coast',
    });
    const columns = 'count, weight::text, notes, fragile, due::text, sent::text, size';
    expect(await parcel('all', `${columns}, depot_fk IS NOT NULL AS linked`)).toEqual({
      ...{ count: 3, weight: '2.5', notes: 'a\nb', fragile: true, due: '2024-03-09' },
      ...{ sent: '2024-03-09 11:30:00', size: 'Large', linked: true },
    });
    expect(saved.text).toContain('Via Coast');
    expect(saved.value('Sent')).toBe('2024-03-09T14:30');
    expect(saved.value('Depot')).toBe(saved.options('Depot')[1].value);

    await saved.press('Save', { Notes: '', Fragile: false, Depot: 'Not specified' });
    expect(await parcel('all', 'notes, fragile, depot_fk')).toEqual({
      notes: null,
      fragile: false,
      depot_fk: null,
    });
  });

  test('that fails binds nothing, keeps what was typed, and marks each field', async () => {
    const entries = { Count: '3000000000', Weight: '1,500', Notes: 'kept', Route: 'Coast' };
    const refused = await (await form()).press('Save', entries);
    expect(refused.text).toMatch(/Say what it is.*from -2147483648 to.*could mean 1500 or 1\.500/);
    expect(refused.html.match(/aria-invalid="true"/g)).toHaveLength(3);
    expect(refused.text).not.toContain('Bound kept');
    expect([refused.value('Weight'), refused.value('Notes')]).toEqual(['1,500', 'kept']);
    const saved = await refused.press('Save', { Name: 'mended', Count: '', Weight: '' });
    expect(saved.text).toContain('Via Coast Bound kept');
  });

  test.for([
    ['email', 'amina@clinic.example', 'amina at the clinic', 'Enter an e-mail address'],
    ['tel', '+254 (0)712-345 678', 'call me', 'Enter a phone number'],
    ['url', 'https://example.org/a?b', 'example org', 'Enter a whole address'],
    ['number', '0042', '42 kg', 'Enter a number'],
  ])('checks a string against the datatype %s', async ([kind, good, bad, message]) => {
    const refused = await (await first.go('/view/Kinds')).press('Save', { [kind]: bad });
    expect(refused.text).toContain(message);
    expect((await refused.press('Save', { [kind]: good })).html).not.toContain('aria-invalid');
  });

  test('does not hold a text that was left as it was to its datatype', async () => {
    const recalled = await (await first.go('/view/Kinds')).press('Recall');
    expect(recalled.value('email')).toBe('ask at the desk');
    expect((await recalled.press('Save')).html).not.toContain('aria-invalid');
  });

  test('whose action throws keeps what was typed', async () => {
    const failed = await (await form()).press('Fail', { Name: 'typed', Notes: 'unbound' });
    expect([failed.value('Name'), failed.text.includes('Bound unbound')]).toEqual(['typed', false]);
  });

  test('leaves the seconds of a time that was not changed', async () => {
    const saved = await (
      await form()
    ).press('Save', { Name: 'exact', Sent: '2024-03-09T14:30:45' });
    await saved.press('Save');
    expect(await parcel('exact', 'sent::text')).toEqual({ sent: '2024-03-09 11:30:45' });
  });

  test('names the binding that has no object to write to', async () => {
    const failed = await (await form()).press('Save', { Name: 'n', Nowhere: 'lost' });
    expect(failed.text).toMatch(/Form\.vxml:\d+ cannot set notes, because Post:missing is null/);
  });

  test('refuses text that the database cannot store', async () => {
    expect((await (await form()).press('Save', { Name: 'a\0b' })).text).toContain('NUL');
  });
});

test("a datatype is the input's type, and a binding to a number needs none", async () => {
  const kinds = await first.go('/view/Kinds');
  const types = ['email', 'tel', 'url', 'password', 'text'];
  expect(types.map((type) => kinds.control(type).type)).toEqual(types);
  const shown = await form();
  expect(shown.control('Name').type).toBe('text');
  const keypads = [kinds.control('number'), shown.control('Count'), shown.control('Weight')];
  expect(keypads.map(({ inputmode }) => inputmode)).toEqual(['decimal', 'numeric', 'decimal']);
});

test('one form adds an object, is emptied by its function, and amends the row that is bound', async () => {
  const filed = await (await first.go('/view/Register')).press('File', { Name: 'crate of figs' });
  expect(filed.value('Name')).toBe('');
  const amending = await filed.press('Amend');
  expect(amending.value('Name')).toBe('crate of figs');
  const amended = await amending.press('File', { Name: 'crate of dates' });
  expect(cells(amended, 'Crate')).toEqual(['crate of dates']);
});

test('a button binds nothing', async () => {
  expect((await (await form()).press('Cancel', { Notes: 'ignored' })).text).not.toContain(
    'ignored',
  );
});

test("users' text stays text, in markdown too", async () => {
  const attack = '"><script>alert(1)</script>';
  const links = '**bold** [a](javascript:alert(1)) [b](JaVa&#x53;cript:x) [c](https://example.org)';
  const page = await (
    await form()
  ).press('Save', {
    Name: attack,
    Notes: `</textarea>${attack}`,
    Story: `${links} ${attack}`,
  });
  expect(page.html).not.toMatch(/<script>alert|href="java/i);
  expect(page.html).toMatch(/<strong>bold<\/strong>.*<a href="https:\/\/example.org"/);
  expect(page.value('Name')).toBe(attack);
});

describe('an upload', () => {
  const page = new File(['<script>alert(1)</script>'], 'slip "é".html', { type: 'text/html' });

  test('outlasts a failed submit, and a later one that chooses no file', async () => {
    const refused = await (await form()).press('Save', { Slip: page });
    await (await refused.press('Save', { Name: 'held' })).press('Save');
    expect(await parcel('held', 'slip_size__, slip_mtype__')).toEqual({
      slip_size__: 25,
      slip_mtype__: 'text/html',
    });
  });

  test('is downloaded, and never served as active content', async () => {
    const saved = await (await form()).press('Save', { Name: 'fetched', Slip: page });
    const { href } = (await saved.press('Fetch')).all('a').find((link) => 'download' in link)!;
    const { html, headers } = await saved.browser.get(href);
    expect(html).toBe(await page.text());
    expect(headers.get('content-type')).toBe('application/octet-stream');
    expect(headers.get('content-disposition')).toMatch(/^attachment; filename="slip [\w]+\.html"/);
    expect(headers.get('content-security-policy')).toContain('sandbox');
  });

  test.each([
    ['slip.PNG', '<html>', false],
    ['slip.pdf', Buffer.from(pixel, 'base64'), false],
    ['slip.jpg', Buffer.from(pixel, 'base64'), true],
    ['slip.jpeg', '\0\0\0\x18ftypheic', true],
    ['scan.pdf', '\r\n%PDF-1.7', true],
  ])('named %s is taken only if its bytes could be that', async (name, bytes, isTaken) => {
    const first = await (await form()).press('Save', { Name: name, Slip: new File([bytes], name) });
    expect(first.text.includes('not the kind of file')).toBe(!isTaken);
    await first.press('Save');
    expect(await parcel(name, 'slip_fname__')).toEqual({ slip_fname__: isTaken ? name : null });
  });

  test('that is too large is refused at its field', async () => {
    const huge = new File([new Uint8Array(20 * 1024 * 1024 + 1)], 'huge.bin');
    const refused = await (await form()).press('Save', { Name: 'huge', Slip: huge });
    expect([refused.text.includes('at most 20 MB'), refused.value('Name')]).toEqual([true, 'huge']);
  });
});

test('a number that is shown in an input is read back as the same number', () =>
  server.host.current().runtime.transaction({ actor: { role: 'Clerk' } }, async (context) => {
    const numbers = fc.oneof(
      fc.tuple(fc.constant('int'), fc.integer()),
      fc.tuple(fc.constant('bigint'), fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })),
      fc.tuple(
        fc.constant('decimal'),
        fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0),
      ),
    );
    fc.assert(
      fc.property(numbers, ([kind, value]) => {
        const text = textForInput(context, value, { kind });
        expect(readText(context, pageTranslator(context), text, { kind })).toEqual({ value });
      }),
      { seed: 7, numRuns: 500 },
    );
  }));
