import { beforeAll, describe, expect, test } from 'vitest';
import { homeOf, menuItem, type Page, view } from '../../support/pages.ts';
import { serveApp, type TestServer } from '../../support/server.ts';
import { staff } from './staff.ts';

const field = (label: string, variable: string) =>
  `<textfield label="${label}"><binding variable="${variable}"/></textfield>`;
const share = '<info label="Share"><binding function="share"/></info>';

const files = {
  ...staff,
  'web-app/lang/en.lang': 'short = A tag has at least three letters\nclosed = The dip is closed',
  'sql-scripts/tags.sql': 'CREATE UNIQUE INDEX IF NOT EXISTS one_tag ON goat (tag);',
  'Dip.mez': `
    validator longEnough { minlen(3); }
    persistent object Goat { @longEnough("short") string tag; int kilos; }
    object Upload { blob sheet; }
    unit Dip;
    string tag; int herd; int dose; Upload upload;
    void init() { herd = 4; upload = Upload:new(); }
    void add() { Goat goat = Goat:new(); goat.tag = tag; goat.save(); }
    void load() { Goat[] goats = Goat:fromCsv(upload.sheet); }
    void refuse() { add(); Mez:alertError("closed"); throw "a secret"; }
    void recount() { }
    int share() { return 100 / herd; }
    bool isLarge() { return share() < 10; }
    void stuck() { throw "stuck"; }`,
  'web-app/views/Dip.vxml': view(
    'label="Dip" unit="Dip" init="init"',
    `${menuItem('Dip', 'Clerk')}
     <action label="Split" action="recount"><visible function="isLarge"/></action>
     <widgetgroup>${share} ${field('Herd', 'herd')}</widgetgroup>
     <info value="Large"><visible function="isLarge"/></info> ${field('Tag', 'tag')}
     <fileupload label="Sheet"><binding variable="upload"><attribute name="sheet"/></binding></fileupload>
     <submit label="Add" action="add"/> <submit label="Load" action="load"/>
     <submit label="Refuse" action="refuse"/> <submit label="Recount" action="recount"/>`,
  ),
  'web-app/views/Half.vxml': view(
    'label="Half" unit="Dip" init="init"',
    `${menuItem('Half', 'Clerk', 4)} ${field('Herd', 'herd')} ${field('Tag', 'tag')}
     <textfield label="Dose"><visible function="isLarge"/><binding variable="dose"/></textfield>
     <submit label="Recount" action="recount"/> <submit label="Add" action="add"/>`,
  ),
  'web-app/views/Pen.vxml': view(
    'label="Pen" unit="Dip" destroy="stuck"',
    `${menuItem('Pen', 'Clerk', 2)} <info value="Penned"/>`,
  ),
  'web-app/views/Many.vxml': view(
    'label="Many" unit="Dip"',
    menuItem('Many', 'Clerk', 3) + share.repeat(21),
  ),
};

let server: TestServer;
let first: Page;
const home = () => first.go('/');

beforeAll(async () => {
  server = await serveApp(files, { mode: 'production' });
  first = await homeOf(server, 'Clerk');
  await first.press('Add', { Tag: 'taken' });
});

describe("a user's mistake gets its own message, and their typing is kept", () => {
  const sheet = new File(['tag,kilos\nabc,12\ndef,fat'], 'goats.csv');
  test.for([
    ['Add', { Tag: 'x' }, 'A tag has at least three letters'],
    ['Add', { Tag: 'taken' }, 'must be unique is already in use'],
    ['Load', { Tag: 'kept', Sheet: sheet }, 'Line 3, column "kilos"'],
    ['Load', { Tag: 'kept' }, 'No file has been chosen'],
    ['Refuse', { Tag: 'fine' }, 'The dip is closed'],
  ] as const)('%s with %o', async ([button, entries, message]) => {
    const page = await (await home()).press(button, entries);
    expect(page.status).toBe(200);
    expect(page.text).toContain(message);
    expect(page.text).not.toMatch(/went wrong|Reference|secret/);
    expect(page.value('Tag')).toBe(entries.Tag);
    expect(await server.rows('SELECT tag FROM goat')).toEqual([{ tag: 'taken' }]);
  });
});

describe("an app's fault does not trap its user", () => {
  test('only the parts that fail are left out, so the value that broke them can be mended', async () => {
    const broken = await (await home()).press('Recount', { Herd: '' });
    expect(broken.status).toBe(500);
    expect(broken.text.match(/This part of the page could not be shown/g)).toHaveLength(3);
    const mended = await broken.press('Recount', { Herd: '20' });
    expect(mended.status).toBe(200);
    expect(mended.text).toMatch(/Split.*Share 5.*Large/);
  });

  test('a form that has lost an input runs no action, but can be mended', async () => {
    const broken = await (await first.go('/view/Half')).press('Recount', { Herd: '0' });
    const mended = await broken.press('Add', { Herd: '20', Tag: 'half' });
    expect(mended.text).toContain('A part of the form was missing');
    expect([mended.value('Tag'), mended.value('Dose')]).toEqual(['half', '']);
    expect(await server.rows("SELECT FROM goat WHERE tag = 'half'")).toEqual([]);
  });

  test('a page with too many such parts offers a new start', async () => {
    const many = await first.go('/view/Many');
    expect(many.text).toContain('This page could not be shown');
    expect((await many.follow('Start again from the home page')).title).toBe('Dip');
  });

  test('so does a view that cannot be left', async () => {
    const stuck = await (await (await home()).follow('Pen')).follow('Dip');
    expect(stuck.title).toBe('Pen');
    expect((await stuck.follow('Start again from the home page')).title).toBe('Dip');
  });
});
