import { beforeAll, expect, test } from 'vitest';
import { compile } from '../../../src/compiler/index.ts';
import { sourcesOf } from '../../support/app.ts';
import { homeOf, menuItem, type Page, view } from '../../support/pages.ts';
import { serveApp, type TestServer } from '../../support/server.ts';
import { staff } from './staff.ts';
import { column, send } from './tables.ts';

const page = (name: string, body: string) => ({
  [`web-app/views/${name}.vxml`]: view(
    `label="${name}" unit="Wells" init="init" actionsDisplay="toggle"`,
    `${menuItem(name, 'Clerk')}${body}<info label="Said"><binding variable="said"/></info>`,
  ),
});

const source = '<collectionSource function="wells"/>';
const picks = '<binding variable="well"/><field variable="text"/>';
const cellAction = (label: string, visible: string) =>
  `<cellAction label="${label}" action="${label}">${picks}<visible function="${visible}"/></cellAction>`;

const app = {
  ...staff,
  'Wells.mez': `
    object Well { string name; int depth; decimal north; decimal east; @Restrict("Guest") string code; }
    unit Wells;
    Well[] wells; Well[] found; Well well; string text; string said; string note;
    void init() { wells = null; dig("Old Mill", 5); dig("Mill Lane", 9); dig("School", 2); said = ""; }
    void dig(string name, int depth) {
      Well w = Well:new();
      w.name = name; w.depth = depth; w.north = 1; w.east = 2; w.code = "s3cret";
      wells.append(w);
    }
    Well[] wells() { return wells; }
    string title(Well w) { return w.name; }
    int depth(Well w) { return w.depth; }
    bool yes() { return true; }
    bool no() { return false; }
    json tabs() { return /% {"items": [{"id": 1, "label": "Pumps"}]} %/; }
    void count() { said = "found " + found.length(); }
    void cap() { said = "capped"; }
    void open() { said = "opened " + well.depth + " by " + text; }
    void fill() { said = "filled " + well.depth + " by " + text; }
    void repeat() { said = "noted " + note; }
    @GET("well") @ResponseExclude("code", "north", "east", "_id") Well one() { init(); return wells.first(); }`,
  'web-app/views/Global.vxml': `<ui xmlns="http://uiprogram.mezzanine.com/View">
    <globalview label="Anywhere" unit="Wells" hideMenu="false">
      ${['A', 'B', 'C', 'D'].map((label) => `<globalAction label="${label}" action="cap"/>`).join('')}
    </globalview></ui>`,
  ...page(
    'Map',
    `<map lat="north" long="east" size="small" allowSearch="true" actionsLabel="More" actionsDisplay="close">
      ${source}<markerAction label="Inspect" action="open">${picks}</markerAction>
      <markerTitle value="title"/><markerPriority value="depth"/><filterDestination variable="found"/>
    </map><button label="Count" action="count"/>`,
  ),
  ...page(
    'Table',
    `<table>${source}
      ${column('Name', 'name', '', cellAction('cap', 'no') + cellAction('open', 'yes') + cellAction('fill', 'yes'))}
      <rowAction label="Inspect" action="open">${picks}</rowAction>
    </table>`,
  ),
  ...page(
    'Wall',
    `<wall commentHandler="cap" actionsLabel="More" actionsDisplay="close">
      ${source}<itemTitle value="title"/><itemAction label="Inspect" action="cap"/>
    </wall>`,
  ),
  ...page(
    'Tabs',
    `<break render="line" label="Notes"/><textfield label="Note"><binding variable="note"/></textfield>
    <raw type="TabWidget" action="repeat" submit="true" refreshIntervalSeconds="60"><content function="tabs"/></raw>`,
  ),
  ...page('Codes', `<widgetgroup><table>${source}${column('Code', 'code')}</table></widgetgroup>`),
};

let server: TestServer;
let home: Page;
beforeAll(async () => {
  server = await serveApp(app);
  home = await homeOf(server, 'Clerk');
});

const open = (name: string) => home.go(`/view/${name}`);
const markers = (shown: Page) =>
  [...shown.html.matchAll(/data-title="(.*?)" data-priority="(.*?)"/g)].map(([, ...parts]) =>
    parts.join(' '),
  );

test("the forms of Helium's schema draw no warning", () => {
  const codes = compile(sourcesOf(app)).diagnostics.map(({ code }) => code);
  expect(codes.filter((code) => code !== 'missing-translation')).toEqual([
    'restricted-attribute',
    'unused-argument',
  ]);
});

test('a map has a size, priorities, a menu of actions and a search', async () => {
  const map = await open('Map');
  expect(map.html).toContain('&quot;size&quot;:40');
  expect(markers(map)).toEqual(['Old Mill 5', 'Mill Lane 9', 'School 2']);
  expect(map.text).toContain('More');
  expect((await map.press('Count')).text).toContain('found 3');

  const searched = await send(await open('Map'), 'search', { Search: ' lane MILL' });
  expect(markers(searched)).toEqual(['Mill Lane 9']);
  const counted = await searched.press('Count');
  expect(counted.text).toContain('found 1');
  expect((await counted.press('Inspect')).text).toContain('opened 9 by Inspect');
});

test('a cell is its first visible action, and the others are buttons', async () => {
  expect((await (await open('Table')).press('School')).text).toContain('opened 2 by School');
  expect((await (await open('Table')).press('fill')).text).toContain('filled 9 by Mill Lane');
  expect((await (await open('Table')).press('Inspect')).text).toContain('opened 9 by Inspect');
});

test("a wall's handler is called although it takes no comment", async () => {
  const wall = await open('Wall');
  expect(wall.text).toContain('More');
  expect((await wall.post({ ...wall.fields('Send'), comment: 'Dry' })).text).toContain('capped');
});

test('tabs submit the inputs and refresh, under a heading and a global menu', async () => {
  const tabs = await open('Tabs');
  expect(tabs.all('h2').map(({ text }) => text)).toContain('Notes');
  expect(tabs.text).toContain('Anywhere');
  const timer = tabs.all('span').find((span) => span['hx-trigger']?.includes('60s'))!;
  const refreshed = await tabs.post(JSON.parse(timer['hx-vals']));
  expect((await refreshed.press('Pumps', { Note: 'rust' })).text).toContain('noted rust');
});

test('a widget that names a restricted attribute is shown to nobody, and says so', async () => {
  const { html, text } = await open('Codes');
  expect(text).toContain('table of the restricted Well.code');
  expect(html).not.toContain('s3cret');
});

test('one annotation excludes several members of a reply', () => {
  const { app: compiled } = compile(sourcesOf(app));
  expect(compiled!.entryPoints).toContainEqual(
    expect.objectContaining({ exclude: ['code', 'north', 'east', '_id'] }),
  );
});
