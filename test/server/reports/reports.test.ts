import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { parseJson } from '../../../src/runtime/index.ts';
import { attachmentsOf, readOutbox } from '../../../src/services/messaging/index.ts';
import { expectAccessible, phone } from '../../support/browser.ts';
import { eventually, field, press, see, settled, signedIn } from '../../support/browsing.ts';
import { helium } from '../../support/cli.ts';
import { callOn, drained, platformSql } from '../../support/jobs.ts';
import { homeOf, type Page } from '../../support/pages.ts';
import { sharedProject } from '../../support/project.ts';
import { serveApp, type TestServer } from '../../support/server.ts';
import { library } from './library.ts';

const project = sharedProject(library);
let server: TestServer;
let clerk: Page;
let reader: Page;

beforeAll(async () => {
  server = await serveApp(library, { root: project.root });
  [clerk, reader] = await Promise.all([homeOf(server, 'Clerk'), homeOf(server, 'Reader')]);
});
afterAll(project.dispose);

async function open(name: string, item = 'Reports') {
  const list = await clerk.follow(item);
  const button = list.all('button').find((each) => each['aria-label'] === `Show ${name}`)!;
  return list.post({ [button.name]: button.value });
}

const fetchLink = (page: Page, text: string) => page.browser.get(page.find('a', text).href);

describe('on a page', () => {
  test("each role's menu has its own reports, with Reports last", async () => {
    expect(clerk.menu).toEqual(['Home', 'My page', 'Stock', 'Reports']);
    expect(reader.menu).toEqual(['My page']);
    for (const view of ['report-Loans', 'reports-', 'reports-Stock'])
      expect((await reader.go(`/view/${view}`)).status).toBe(403);
    expect((await reader.browser.get(/<img[^>]* src="([^"]*)/.exec(reader.html)![1])).status).toBe(
      200,
    );
  });

  test('a report without parameters is shown at once, for its user, with text as text', async () => {
    const [{ _id_: id }] = await server.rows('SELECT _id_ FROM reader');
    expect(reader.text).toContain(id);
    expect(reader.text).toContain('&#60;b&#62;Mine');
    const { headers, html } = await fetchLink(reader, 'Download Excel');
    expect(headers.get('content-disposition')).toContain('filename="Mine.xlsx"');
    expect(html.slice(0, 2)).toBe('PK');
  });

  test('every type of parameter reaches the query, and a hidden format is not offered', async () => {
    const blank = await open('Loans by branch');
    expect(blank.text).toContain('Fill in the other fields');
    const dated = await blank.press('Show', { SINCE: '2000-01-01' });
    expect(dated.options('BRANCH').map(({ text }) => text)).toEqual([
      'Not specified',
      'Old',
      'New',
    ]);
    const entries = { AT: '2024-03-09T13:00', LATE: true, LEAST: '7', BRANCH: 'Old', SHELF: 'S1' };
    const shown = await dated.press('Show', entries);
    expect(shown.text).toContain('2000-01-01|2024-03-09 10:00:00|true|7|Old|S1');
    expect(shown.value('LEAST')).toBe('7');
    expect(shown.text).not.toContain('Excel');
    expect((await fetchLink(shown, 'Download PDF')).html).toMatch(/^%PDF/);
    const stolen = await reader.browser.get(shown.find('a', 'Download PDF').href);
    expect(stolen.status).toBe(403);
  });

  test.for([
    ['the source leaves out', '1'],
    ['@Restrict hides', '3'],
  ])('an id that %s is refused', async ([, digit]) => {
    const form = await open('Loans by branch');
    const page = await form.post({
      ...form.fields('Show', { SINCE: '2020-01-01' }),
      [form.control('BRANCH').name]: `b0000000-0000-4000-8000-00000000000${digit}`,
    });
    expect(page.text).toContain('That choice is no longer available.');
    expect(page.text).not.toContain('Download');
  });

  test('a bad entry is explained, and kept', async () => {
    const undated = await (await open('Loans by branch')).press('Show', { SINCE: '2024-02-30' });
    expect(undated.text).toContain('Enter a date');
    const page = await undated.press('Show', { SINCE: '', LEAST: 'many' });
    expect(page.text).toContain('Check what you entered');
    expect(page.value('LEAST')).toBe('many');
  });

  test('a long report is shown ten pages at a time, up to the limit', async () => {
    const first = await (await open('Long', 'Stock')).press('Show', { ROWS: '450' });
    expect(first.text).toMatch(/Row 1\..*1–10 of 1\d/);
    expect(first.text).not.toContain('Row 450.');
    const next = first.all('button').find((each) => each['aria-label'] === 'Next page')!;
    const second = await first.post({ [next.name]: next.value });
    expect(second.text).toContain('Row 450.');
    expect(second.text).not.toContain('Row 1.');
    expect((await second.press('Show', { ROWS: '2000' })).text).toContain('Ask for less');
  });

  test('a report whose HTML is hidden has only its downloads', async () => {
    const page = await (await open('Shelves')).press('Show', { CODE: 'S1' });
    expect(page.text).toContain('ready to download');
    expect((await fetchLink(page, 'Download PDF')).html).toMatch(/^%PDF/);
  });

  test('a broken report says why', async () => {
    const page = await (await open('Undeclared')).press('Show');
    expect(page.text).toMatch(/could not be made.*"gone" of report.json is not declared/);
  });

  test('a role that an edit removes loses the pages and links that it had', async () => {
    const page = await (await open('Shelves')).press('Show', { CODE: 'S1' });
    const path = 'jasper-reports/Shelves/report.json';
    await server.reload({ ...library, [path]: library[path].replace('Clerk', 'Reader') });
    const [download, again] = [await fetchLink(page, 'Download PDF'), await page.refresh()];
    await server.reload(library);
    expect(download.status).toBe(403);
    expect(again.text).toContain('not available to you');
  });

  test('on a phone, a list follows the field that it depends on, and a long one is searched', async () => {
    const page = await (await signedIn(server, 'Clerk'))('reports-', phone);
    await expectAccessible(page);
    await press(page, 'Show Loans by branch');
    await settled(page);
    await field(page, 'SINCE').fill('2020-01-01');
    const branches = () => field(page, 'BRANCH').locator('option').allTextContents();
    await eventually(branches).toEqual(['Not specified', 'New']);
    await settled(page);
    await field(page, 'BRANCH').selectOption('New');
    await settled(page);
    await page.getByRole('combobox', { name: 'SHELF' }).fill('S599');
    await page.getByRole('option', { name: 'S599' }).click();
    await settled(page);
    await press(page, 'Show');
    await see(page, '2020-01-01|false|New|S599');
    await expectAccessible(page);
  });
});

describe('from code', () => {
  const generate = (code: string, json: string) =>
    callOn(server, 'Desk:generate', code, parseJson(json));

  test('a report sees what its caller has saved, and the caller may go on writing', async () => {
    expect(await generate('G1', '{"code": "G1", "day": 0}')).toBe('Shelves.pdf application/pdf');
    expect(await server.rows("SELECT FROM shelf WHERE code LIKE 'G1%'")).toHaveLength(2);
  });

  test.for([
    ['{"day": "soon"}', 'Expected a date'],
    ['{"cod": 1}', 'no parameter "cod"'],
    ['{"code": "absent"}', 'division by zero'],
  ])('%s throws what the caller can catch', async ([json, words]) => {
    expect(await generate(json, json)).toContain(words);
    expect(await server.rows('SELECT FROM shelf WHERE code = $1', [json])).toHaveLength(1);
  });

  test('a download checks the role, and only the last is kept', async () => {
    expect(await callOn(server, 'Desk:forbidden')).toContain('may not download');
    const page = await (await clerk.follow('Home')).press('Text');
    expect(page.text.match(/Download \S+/g)).toEqual(['Download a_b.pdf']);
    expect((await fetchLink(page, 'Download a_b.pdf')).html).toMatch(/^%PDF/);
  });
});

describe('in an e-mail', () => {
  async function sent(name: string, ...given: (string | boolean)[]) {
    await callOn(server, name, ...given);
    await drained(server.database);
    return (await readOutbox(server.database))[0];
  }

  test('the locals are the parameters, and the report sees what was saved', async () => {
    const message = await sent('Desk:mail', 'slip/Slip.jrxml', 'M1');
    expect(message).toMatchObject({ status: 'sent', error: null });
    expect(server.log.join()).toMatch(/No variable fills the parameter "title".*"titel"/);
    const [{ name, mediaType, content }] = await attachmentsOf(server.database, message.id);
    expect([name, mediaType, content.toString('latin1', 0, 4)]).toEqual([
      'Slip M1.pdf',
      'application/pdf',
      '%PDF',
    ]);
  });

  test('a local that the report does not declare is not stored', async () => {
    const { runtime } = server.host.current();
    const jobs = await runtime.transaction(
      { actor: { role: 'Clerk' }, rollBack: true },
      async (context) => {
        await context.call(runtime.functions.get('Desk:mail')!, ['slip/Slip.jrxml', 'M2']);
        const inside = { pool: await context.session.begin(), schema: server.database.schema };
        return platformSql(inside, 'SELECT payload::text FROM @_private_jobs');
      },
    );
    expect(jobs).toEqual([{ payload: expect.stringContaining('"M2"') }]);
    expect(jobs[0].payload).not.toContain('hunter2');
  });

  test.for([
    ['slip/Broken.jrxml', 'builtin-reports/slip/Broken.jrxml:1'],
    ['slip/Writes.jrxml', 'read-only'],
    ['../jasper-reports/Mine/master.jrxml', 'There is no report'],
  ])('%s fails its e-mail aloud, and not its caller', async ([path, words]) => {
    const { status, error } = await sent('Desk:mail', path, path);
    expect([status, error]).toEqual(['failed', expect.stringContaining(words)]);
    expect(server.log).toContain(`error: E-mail to a@example.org was not sent: ${error}`);
    expect(await server.rows('SELECT FROM shelf WHERE code = $1', [path])).toHaveLength(1);
  });

  test('only a string that the source spells out is spliced into SQL', async () => {
    expect(await sent('Desk:mailSorted', '', true)).toMatchObject({ status: 'sent' });
    expect(await sent('Desk:mailSorted', '1 desc', false)).toMatchObject({ status: 'failed' });
  });
});

test('helium report writes a whole file, or leaves the old one', async () => {
  const run = async (...words: string[]) => {
    const { stdout } = await helium(
      ['report', '--schema', server.database.schema, '--json', '--out', 'out.html', ...words],
      { cwd: project.root, env: { DATABASE_URL: server.database.url } },
    );
    return JSON.parse(stdout);
  };
  expect(await run('--param', 'rows=50', 'Long')).toEqual({ ok: true, pages: 2 });
  expect((await run('Long', '--param', 'rows=2000')).error.message).toContain('30 pages');
  expect(project.read('out.html')).toMatch(/Row 50\.(?!.*Row 51)/s);
  await run('Long');
  expect(project.read('out.html'), 'the default of the parameter').toMatch(/Row 3\.(?!.*Row 4)/s);
});
