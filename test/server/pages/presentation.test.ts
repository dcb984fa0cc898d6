import { beforeAll, expect, test } from 'vitest';
import { homeOf, menuItem, type Page, view } from '../../support/pages.ts';
import { serveApp } from '../../support/server.ts';
import { staff } from './staff.ts';
import { cells, column, download, send } from './tables.ts';

const page = (name: string, body: string) => ({
  [`web-app/views/${name}.vxml`]: view(
    `label="${name}" unit="Plots" init="init"`,
    menuItem(name, 'Clerk') + body,
  ),
});

const input = '<textfield label="Note"><binding variable="said"/></textfield>';
const submit = (label: string, more = '') =>
  `<submit label="${label}" action="act">${more}</submit>`;

/** A view's widgets, its primary button, and the buttons that Enter presses. */
const forms = [
  [[input, submit('Add owner'), input, submit('Done')], 'Done', ['Add owner', 'Done']],
  [[input, submit('Add owner'), submit('Save')], 'Save', ['Save']],
  [[input, submit('Save'), input, submit('Filter')], 'Save', ['Save', 'Filter']],
  [[input, submit('Delete'), submit('Send'), submit('Copy')], 'Send', ['Send']],
  [[input, submit('Send'), input, submit('Remove all')], 'Send', ['Send']],
  [[input, submit('Cancel'), submit('Delete')], undefined, []],
  [[input, submit('Void'), submit('Update')], 'Update', ['Update']],
  [[input, submit('Delete'), submit('Save', '<visible function="never"/>')], 'Delete', []],
  [[input, submit('Reset password')], 'Reset password', ['Reset password']],
  [[input, submit('Save'), submit('Send', '<variant>primary</variant>')], 'Send', ['Send']],
  [[input, submit('Send'), submit('Save', '<visible function="never"/>')], 'Send', ['Send']],
] as const;

const app = {
  ...staff,
  'web-app/lang/en.lang':
    'summary = {Plots:plot.cost} at {Plots:plot.latitude} in {Plots:plot.year}',
  'Plots.mez': `
    persistent object Plot { decimal cost; decimal latitude; decimal longitude; int year; }
    unit Plots;
    Plot plot; string said; decimal large;
    void init() { plot = Plot:equals(year, 20240).first(); large = 10000000.0; }
    Plot[] plots() { return Plot:greaterThan(year, 2000); }
    Plot[] many() { if (said == null) { return Plot:all(); } return plots(); }
    decimal costOf(Plot each) { return each.cost; }
    decimal placeOf(Plot each) { return each.latitude; }
    bool never() { return false; }
    void act() { said = String:translate("summary"); Mez:alert("summary"); }
    void keep() {}`,
  ...page(
    'Numbers',
    `<info label="Summary" value="summary"/>
    <info label="Large"><binding variable="large"/></info>
    <info label="Place"><binding variable="plot"><attribute name="latitude"/></binding></info>
    <textfield label="Cost"><binding variable="plot"><attribute name="cost"/></binding></textfield>
    <select label="Plot"><binding variable="plot"/>
      <collectionSource function="plots"><displayAttribute name="cost"/></collectionSource></select>
    ${input}<button label="Act" action="act"/>
    <table><collectionSource function="plots"/>
      ${column('Cost', 'cost', '', '<cellAction action="keep"><field variable="said"/></cellAction>')}
      ${column('Latitude', 'latitude')}${column('Year', 'year')}</table>
    <wall><collectionSource function="plots"/><itemText value="costOf"/>
      <itemLatitude value="placeOf"/><itemLongitude value="placeOf"/></wall>
    <map lat="latitude" long="longitude"><collectionSource function="plots"/>
      <markerDesc value="costOf"/></map>`,
  ),
  ...page(
    'Many',
    `<table><collectionSource function="many"/>${column('Year', 'year')}</table>
    <button label="Act" action="act"/>`,
  ),
  ...Object.assign({}, ...forms.map(([widgets], index) => page(`Form${index}`, widgets.join('')))),
  'sql-scripts/plots.sql': `
    INSERT INTO plot (cost, latitude, longitude, year)
    VALUES (102.64494478384711, -25.96612345678912, 32, 20240), (3.3000000000000003, -26, 32, 2023);
    INSERT INTO plot (year) SELECT generate_series(1991, 1994);`,
};

let home: Page;

beforeAll(async () => {
  home = await homeOf(await serveApp(app), 'Clerk');
});

const textsOf = (shown: Page, tag: string, className: string) =>
  shown
    .all(tag)
    .filter((each) => each.class?.includes(className))
    .map(({ text }) => text);

test('decimals are rounded wherever they are shown, and whole numbers are left alone', async () => {
  const shown = await home.follow('Numbers');
  expect(shown.text).toContain('Summary 102.64 at -25.966123 in 20240');
  expect(shown.text).toContain('Large 10,000,000 Place -25.966123');
  expect(shown.options('Plot').map(({ text }) => text)).toContain('102.64');
  expect(cells(shown, 'Cost')).toEqual(['3.30', '102.64']);
  expect(cells(shown, 'Latitude')).toEqual(['-26', '-25.966123']);
  expect(cells(shown, 'Year')).toEqual(['2023', '20240']);
  expect(textsOf(shown, 'p', 'wall-details')).toContain('-25.966123, -25.966123');
  expect(shown.text).not.toMatch(/\.\d{7}/);
  expect((await shown.press('Act')).text).toMatch(/102\.64 at -25\.966123 in 20240$/);
});

test('an input, an export and whatever the app is given keep every digit', async () => {
  const shown = await home.follow('Numbers');
  expect(shown.value('Cost')).toBe('102.64494478384711');
  expect(await download(shown)).toContain('102.64494478384711,-25.96612345678912,20240');
  expect((await shown.press('102.64')).value('Note')).toBe('102.64494478384711');
  const acted = await (await home.follow('Numbers')).press('Act');
  expect(acted.value('Note')).toBe('102.64494478384711 at -25.96612345678912 in 20240');
});

test.for([...forms.entries()])(
  'form %i has the primary and default buttons that a user expects',
  async ([index, [, primary, defaults]]) => {
    const shown = await home.follow(`Form${index}`);
    const buttons = shown.all('button').filter(({ form }) => form === 'page-inputs');
    const labelled = buttons.filter(({ text }) => text !== '');
    const textsIf = (test: (button: Record<string, string>) => boolean) =>
      labelled.filter(test).map(({ text }) => text);
    expect(textsIf((each) => each.class.includes('tone-primary'))).toEqual(
      primary ? [primary] : [],
    );
    expect(textsIf((each) => 'data-default' in each)).toEqual(defaults);
    const hidden = buttons.find(({ text }) => text === '');
    expect(textsIf(({ value }) => value === hidden?.value)).toEqual(defaults.slice(0, 1));
  },
);

test('a table of a few rows has its download, and a search only while that is in use', async () => {
  const hasSearch = (shown: Page) => textsOf(shown, 'form', 'table-search').length > 0;
  const six = await home.follow('Many');
  expect(hasSearch(six)).toBe(true);
  const two = await six.press('Act');
  expect(hasSearch(two)).toBe(false);
  expect(two.text).toContain('Download CSV');
  const searched = await send(await home.follow('Many'), 'search', { Search: 'x' });
  expect(hasSearch(await searched.press('Act'))).toBe(true);
});

test('a map with no tiles names the setting, in development only', async () => {
  expect((await home.follow('Numbers')).text).toContain('map.tileUrl');
  const production = await homeOf(await serveApp(app, { mode: 'production' }), 'Clerk');
  expect((await production.follow('Numbers')).text).not.toContain('map.tileUrl');
});
