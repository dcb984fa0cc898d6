import { describe, expect, it } from 'vitest';
import { compile } from '../../../src/compiler/index.ts';
import { findImage, pathName, viewElements } from '../../../src/model/index.ts';
import {
  appOf,
  bound,
  compileFile,
  page,
  patientTable,
  problemsInFile,
  toleratedWidgets,
  viewPath,
  widgetsOf,
} from './clinic.ts';
import { everything } from './everything.ts';

const app = appOf(everything, 'unit="Desk" label="a" init="init" hideMenu="true" print="true"');
const view = app.views.get('Main');
const all = (kind: string) => view.widgets.filter((widget) => widget.kind === kind);
const bed = 'web-app/images/Bed.png';
const named = (name: string) => ({ name });

describe('a compiled view', () => {
  it('is tested here with every element that is not retired or at the root', () => {
    const unused = Object.entries(viewElements).filter(
      ([name, { retired }]) => !retired && !new RegExp(`<${name}\\b`).test(page(everything)),
    );
    expect(unused.map(([name]) => name)).toEqual([
      'globalview',
      'globalAction',
      'latitude',
      'longitude',
    ]);
  });

  it('has its settings, navigation and actions apart from its widgets', () => {
    expect(view).toMatchObject({
      file: viewPath,
      line: 2,
      label: 'a',
      hideMenu: true,
      print: true,
      navigation: new Map([['saved', 'Main']]),
      breadcrumbs: [{ outcome: 'saved', backAction: true }],
    });
    expect(view.init).toBe(app.functions.find(({ name }) => name === 'init'));
    expect(view.actions).toMatchObject([
      {
        function: named('save'),
        icon: { kind: 'image', path: bed },
        appendIcon: { kind: 'symbol', name: 'home' },
        confirm: { subject: 'a', body: 'b' },
        variant: { kind: 'fixed', value: 'primary' },
        appearance: { kind: 'fixed', value: 'outlined' },
        pillVariant: { kind: 'variable', variable: named('triage') },
      },
    ]);
  });

  it('binds inputs to a variable or a function, a path and a type', () => {
    const [group] = all('widgetgroup');
    expect(group).toMatchObject({ border: true, pdfExport: true, print: false });
    expect(group.layout).toEqual({ columns: { xs: 12, md: 6 }, offsets: { md: 3 } });
    expect(group.widgets).toMatchObject([
      { kind: 'textfield', htmlId: 'age', datatype: 'number', tooltip: 'b', description: 'a' },
      {
        kind: 'textarea',
        binding: {
          function: named('current'),
          steps: [
            { kind: 'relationship', object: 'Patient', relationship: { target: 'Ward' } },
            { kind: 'attribute', object: 'Ward', attribute: named('name') },
          ],
          type: { kind: 'string' },
        },
      },
      { kind: 'code' },
      { kind: 'checkbox', binding: { variable: named('open'), steps: [] } },
      { kind: 'datefield', binding: { type: { kind: 'date' } } },
      { kind: 'fileupload' },
    ]);
  });

  it('gives a select the members of an enum, or a collection', () => {
    expect(all('select')).toMatchObject([
      { submitOnChange: true, options: { kind: 'enum', members: ['Red', 'Green'] } },
      { options: { element: named('Ward'), display: [{ steps: [named('name')] }] } },
    ]);
    const [select] = widgetsOf(bound('select', 'note', '', '<collectionSource variable="notes"/>'));
    expect(select.options).toMatchObject({ element: { kind: 'string' }, display: [] });
  });

  it('has the simple widgets', () => {
    expect(view.widgets.slice(3, 10)).toMatchObject([
      { kind: 'invite', roles: ['Ward Nurse'] },
      { kind: 'info', value: 'b', allowMarkdown: true, variant: 'warning' },
      { kind: 'button', outcome: 'saved' },
      { kind: 'submit', function: named('save') },
      { kind: 'break', render: 'dash' },
      { kind: 'raw', type: 'TabWidget', function: named('onTab') },
      { kind: 'static', path: 'web-app/static/charts/beds.html' },
    ]);
  });

  it("reads a table's children in any order, and puts each cell action on its column", () => {
    expect(all('table')).toMatchObject([
      {
        object: 'Patient',
        defaultSortColumn: 1,
        defaultSortDirection: 'descending',
        defaultMaxRows: 20,
        csvExport: false,
        csvColumnHeader: false,
        resetFilters: true,
        searchRowLimit: 500,
        refreshIntervalSeconds: 30,
        actionGroup: { label: 'b', display: 'close' },
        searchEnabled: { variable: named('open') },
        filterDestination: { variable: named('shown') },
        rowActions: [{ submit: true, binding: { variable: named('patient') } }],
        columns: [
          {
            csvIgnore: true,
            paths: [{ type: { kind: 'string' } }, { steps: [{ kind: 'id' }] }],
            cellActions: [{ function: { parameters: [{}] } }],
          },
          { allowMarkdown: true, cellActions: [{ field: { variable: named('note') } }] },
        ],
      },
    ]);
  });

  it("has Helium's defaults for a table, and sorts by a named attribute", () => {
    const age = '<column><attributeName>age</attributeName></column>';
    const [plain, byColumn, byOther] = widgetsOf(
      ['', 'defaultSort="age"', 'defaultSort="born"'].map((it) => patientTable(age, it)).join(''),
    );
    expect(plain).toMatchObject({ defaultSortColumn: 0, defaultMaxRows: 10, csvExport: true });
    expect(byColumn).toMatchObject({ defaultSortColumn: 1, defaultSort: undefined });
    expect(pathName(byOther.defaultSort)).toBe('born');
  });

  it('has the other widgets that show collections', () => {
    const photo = { steps: [named('photo')] };
    expect(view.widgets.slice(11)).toMatchObject([
      { kind: 'filebrowser', data: photo, rowActions: [{}] },
      { kind: 'gallery', image: photo, carousel: true, binding: { variable: named('patient') } },
      {
        kind: 'wall',
        commentHandler: named('comment'),
        itemActions: [{ function: { parameters: [{}] } }],
      },
      {
        latitude: { steps: [named('north')] },
        longitude: { steps: [named('east')] },
        size: 50,
        height: '300px',
        markerClustering: true,
        markerAnimation: named('motion'),
        locationActions: [{ binding: { type: named('MezMapLocation') } }],
        legendKeys: [{ icon: bed }],
      },
      { legend: { function: named('keys') }, legendPosition: 'right-center' },
    ]);
  });

  it('uses the nearest number that is allowed', () => {
    const tables = [5, 1801].map((it) => patientTable('', `refreshIntervalSeconds="${it}"`));
    expect(toleratedWidgets(tables.join(''))).toMatchObject([
      { refreshIntervalSeconds: 30 },
      { refreshIntervalSeconds: 1800 },
    ]);
  });

  it('shows placeholders for what is retired or unknown', () => {
    expect(toleratedWidgets('<gpsfield label="a"/><raw type="Gantt"/>')).toMatchObject([
      { kind: 'placeholder', element: 'gpsfield', label: 'a' },
      { kind: 'placeholder', element: 'Gantt' },
    ]);
    const sensor = compileFile('<ui><sensorview><action label="a"/></sensorview></ui>');
    expect(sensor.app.views.get('Main')).toMatchObject({
      widgets: [{ kind: 'placeholder' }],
      actions: [{ label: 'a' }],
    });
  });
});

describe('menus and global actions', () => {
  it('keep fixed and dynamic parts, and order the sub-items', () => {
    expect(app.menu).toMatchObject([
      {
        view: 'Main',
        icon: bed,
        roles: ['Ward Nurse'],
        subItems: [{ label: 'a' }, { label: 'b' }],
      },
      { dynamicUserRoles: { function: named('roles') }, dynamicOrder: { type: { kind: 'int' } } },
    ]);
    expect(findImage(app.images, 'bED')).toBe(bed);
  });

  it("are ordered by number, and then by the view's name", () => {
    const item = (order: string) => `<menuitem ${order}><userRole>Ward Nurse</userRole></menuitem>`;
    const others = {
      'web-app/views/A.vxml': page(item('order="10"')),
      'web-app/views/B.vxml': page(item('')),
      'web-app/views/C.vxml': page(item('order="9"')),
    };
    const { menu } = appOf(item(''), '', others);
    expect(menu.map((each) => each.view)).toEqual(['C', 'A', 'B', 'Main']);
  });

  it('name a role in DSL_ROLES with an underscore for each space and dash', () => {
    const text = `@Role("Sub-county vet") object Vet {} @Role("R&D") object Scientist {}
      unit Vets; DSL_ROLES vet() { return DSL_ROLES.Sub_county_vet; }`;
    expect(compile({ files: [{ path: 'Vets.mez', text }], assets: [] }).diagnostics).toEqual([]);
  });

  it('match accented names however the accents are encoded', () => {
    const [role, icon] = ['Médecin', 'Café'].map((name) => name.normalize('NFD'));
    const { app: accented, diagnostics } = compile({
      files: [
        { path: 'Doctor.mez', text: '@Role("Médecin") object Doctor {}' },
        {
          path: viewPath,
          text: page(`<menuitem icon="Café"><userRole>${role}</userRole></menuitem>`, ''),
        },
      ],
      assets: [`web-app/images/${icon}.png`],
    });
    expect(diagnostics).toEqual([]);
    expect(accented.menu).toMatchObject([
      { roles: ['Médecin'], icon: `web-app/images/${icon}.png` },
    ]);
  });

  it('come from a file that is not itself a view', () => {
    const global = {
      'web-app/views/Everywhere.vxml':
        '<ui><globalview unit="Desk"><globalAction action="save" outcome="x"/></globalview></ui>',
    };
    const { globalActions, views } = appOf('', '', global);
    expect(globalActions).toMatchObject([{ function: named('save'), outcome: 'x' }]);
    expect([...views.keys()]).toEqual(['Main']);
    expect(problemsInFile(page('<navigation outcome="x" target="Everywhere"/>'), global)).toEqual([
      'error unknown-view: Everywhere',
    ]);
  });
});

describe('ids', () => {
  const idsIn = (value: unknown) => JSON.stringify(value).match(/(?<="id":")[^"]+/g);

  it('are unique in the app, even for elements that are alike', () => {
    const twice = appOf(everything + everything.replace(/<navigation.*/, ''), undefined, {
      'web-app/views/Copy.vxml': page(everything),
    });
    const ids = idsIn([...twice.views.values(), twice.menu]);
    expect(ids.length).toBeGreaterThan(100);
    expect(new Set(ids).size).toBe(ids.length);
    expect(ids.filter((id) => !/^[a-z][a-z\d-]+$/.test(id))).toEqual([]);
  });

  it('stay when other elements are added, or the layout changes', () => {
    const before = idsIn(widgetsOf(`<button label="a" action="save"/>${patientTable()}`));
    const after = idsIn(
      widgetsOf(`<button label="a" action="init"/>
        <widgetgroup>${patientTable('<rowAction/>', 'cols-md="6"')}</widgetgroup>
        <button action="save" label="a"/>`),
    );
    expect(after).toEqual(expect.arrayContaining(before));
  });

  it('change when an element does something else', () => {
    const idOf = (action: string) => widgetsOf(`<button label="a" action="${action}"/>`)[0].id;
    expect(idOf('save')).not.toBe(idOf('init'));
  });
});
