import { describe, expect, it } from 'vitest';
import { compile } from '../../../src/compiler/index.ts';
import {
  bound,
  compileFile,
  page,
  patientTable,
  problems,
  problemsInFile,
  sourcesOf,
  viewPath,
  wardMap,
} from './clinic.ts';

const column = (path: string) => `<column><attributeName>${path}</attributeName></column>`;
const wall = (inside: string, attributes = '') =>
  `<wall ${attributes}><collectionSource function="patients"/>${inside}</wall>`;
const nurse = '<userRole>Ward Nurse</userRole>';
const source = (name: string) => `<collectionSource variable="${name}"/>`;

describe('errors in a view', () => {
  it.each([
    ['<textfeild/>', 'unknown-element: textfeild'],
    ['<constructor/>', 'unknown-element: constructor'],
    ['<table><collectionSorce/><column/></table>', 'unknown-element: collectionSorce'],
    ['<table><column/></table>', 'incomplete-element: table'],
    ['<static source=""/>', 'incomplete-element: static'],
    ['<menuitem><userRole/></menuitem>', 'incomplete-element: userRole'],
    ['<break><visible/></break>', 'incomplete-element: visible'],
    ['<break render="dots"/>', 'invalid-value: dots'],
    ['<widgetgroup border="yes"/>', 'invalid-value: yes'],
    [patientTable('', 'searchRowLimit="many"'), 'invalid-value: many'],
    ['<widgetgroup><widgetgroup/></widgetgroup>', 'conflicting-elements: widgetgroup'],
    ['<button action="Dsk:save"/>', 'unknown-view-unit: Dsk'],
    ['<button action="Desk:"/>', 'invalid-value: Desk:'],
    ['<button action="note"/>', 'wrong-kind-of-member: note'],
    ['<button action="discharge"/>', 'view-function-signature: discharge'],
    ['<raw type="TabWidget" action="comment"/>', 'view-function-signature: comment'],
    ['<info><binding function="titleOf"/></info>', 'view-function-signature: titleOf'],
    ['<info><binding function="init"/></info>', 'binding-type: init'],
    [bound('info', 'patinet'), 'unknown-variable: patinet'],
    [bound('info', 'patient', 'ward.nme'), 'unknown-attribute: nme'],
    [bound('info', 'ward', 'patients.name'), 'invalid-path: name'],
    [bound('info', 'note', 'length'), 'invalid-path: length'],
    [bound('checkbox', 'patient', 'age'), 'binding-type: age'],
    [bound('datefield', 'note'), 'binding-type: note'],
    [bound('fileupload', 'note'), 'binding-type: note'],
    [bound('textfield', 'patient'), 'binding-type: patient'],
    ['<break><visible variable="count"/></break>', 'binding-type: count'],
    [bound('select', 'note'), 'incomplete-element: select'],
    [bound('select', 'triage', '', '<enum>TRAIGE</enum>'), 'unknown-enum: TRAIGE'],
    [bound('select', 'count', '', '<enum>TRIAGE</enum>'), 'binding-type: count'],
    [bound('select', 'ward', '', source('notes')), 'binding-type: ward'],
    [bound('invite', 'nurse', '', '<role>Nurse</role>'), 'unknown-role: Nurse'],
    [`<table>${source('notes')}${column('name')}</table>`, 'binding-type: notes'],
    [patientTable(column('size')), 'unknown-attribute: size'],
    [patientTable(bound('rowAction', 'ward')), 'binding-type: ward'],
    [patientTable('<rowAction action="nameOf"/>'), 'view-function-signature: nameOf'],
    [patientTable('<filterDestination variable="notes"/>'), 'binding-type: notes'],
    [patientTable('<cellAction label="b"/>'), 'invalid-value: b'],
    [`<gallery imageAttribute="name">${source('shown')}</gallery>`, 'binding-type: name'],
    [wall('', 'commentHandler="discharge"'), 'view-function-signature: discharge'],
    [wardMap('', 'lat="north"'), 'incomplete-element: map'],
    [wardMap('<markerAnimation value="nameOf"/>'), 'binding-type: nameOf'],
    [wardMap(bound('locationAction', 'ward')), 'binding-type: ward'],
    [wardMap('<legendKey/><legend function="keys"/>'), 'conflicting-elements: legend'],
    ['<menuitem><dynamicUserRoles variable="notes"/></menuitem>', 'binding-type: notes'],
    [`<menuitem>${nurse}<dynamicLabel variable="count"/></menuitem>`, 'binding-type: count'],
    [`<menuitem>${nurse}<dynamicIcon variable="open"/></menuitem>`, 'binding-type: open'],
    [`<menuitem>${nurse}<dynamicOrder variable="note"/></menuitem>`, 'binding-type: note'],
    [patientTable('', 'defaultSortColumn="first"'), 'invalid-value: first'],
    [patientTable('', 'defaultSortDirection="up"'), 'invalid-value: up'],
    ['<navigation outcome="x" target="Mian"/>', 'unknown-view: Mian'],
  ])('%s is refused', (body, problem) => {
    expect(problems(body)).toEqual([`error ${problem}`]);
  });

  it('are all reported in one run, each with a suggestion', () => {
    const body = `<buton/>
      <button lable="a" action="svae"/>
      <menuitem icon="Bde"><userRole>Ward nurse</userRole></menuitem>`;
    expect(compileFile(page(body)).diagnostics.map(({ line, hint }) => [line, hint])).toEqual([
      [3, 'did you mean "button"?'],
      [4, 'did you mean "label"?'],
      [4, 'did you mean "save"?'],
      [5, 'did you mean "Bed"?'],
      [5, 'did you mean "Ward Nurse"?'],
    ]);
  });

  it('blame a wrong unit or source once, and not each name that depends on it', () => {
    expect(problems(patientTable(), 'unit="Dsk" init="init"')).toEqual([
      'error unknown-view-unit: Dsk',
    ]);
    const parts = `${source('gone')}${column('x')}${bound('rowAction', 'ward')}`;
    expect(problems(`<table>${parts}</table>`)).toEqual(['error unknown-variable: gone']);
  });

  it('include an unqualified name where there is no unit, and say which unit has it', () => {
    expect(compileFile(page('', 'init="init" destroy="Desk:init"')).diagnostics).toMatchObject([
      { code: 'no-default-unit', hint: 'write Desk:init, or give the view unit="Desk"' },
    ]);
  });

  it('include two views of one name', () => {
    expect(problemsInFile(page(''), { 'web-app/views/old/Main.vxml': page('') })).toEqual([
      'error duplicate-name: view',
    ]);
  });
});

describe('warnings in a view', () => {
  it.each([
    ['<break colour="red"/>', 'unknown-xml-attribute: colour'],
    ['<info label="c"/>', 'missing-translation: c'],
    ['<info value="greeting"/>', 'unknown-placeholder: greeting'],
    ['<static source="gone.html"/>', 'missing-file: gone.html'],
    ['<button outcome="back"/>', 'unknown-outcome: back'],
    ['<button action="tally"/>', 'unusual-binding-type: tally'],
    ['<column/>', 'misplaced-element: column'],
    ['<button><confirm/><confirm/></button>', 'repeated-element: confirm'],
    ['<break cols-md="13"/>', 'ignored-value: 13'],
    ['<info variant="pink"/>', 'ignored-value: pink'],
    ['<raw type="Gantt"/>', 'ignored-value: Gantt'],
    [patientTable('', 'defaultSortColumn="1"'), 'ignored-value: 1'],
    [patientTable('', 'defaultSort="size"'), 'ignored-value: size'],
    [patientTable(column('ward')), 'unusual-binding-type: ward'],
    [bound('textfield', 'patient', 'born'), 'unusual-binding-type: born'],
    [bound('select', 'note', '', '<enum>TRIAGE</enum>'), 'unusual-binding-type: note'],
    [bound('select', 'patient', '', source('shown')), 'ineffective-element: collectionSource'],
    [bound('textfield', 'nurse', '_firstNames'), 'ineffective-element: _firstNames'],
    ['<textfield><binding function="save"/></textfield>', 'ineffective-element: save'],
    [wall('<itemTitle value="save"/>'), 'unused-argument: save'],
    [wall('', 'commentHandler="init"'), 'unused-argument: init'],
    [`<table>${source('patients')}${column('name')}</table>`, 'misnamed-binding: patients'],
    ['<info><binding function="note"/></info>', 'misnamed-binding: note'],
    [patientTable('<rowAction><binding/></rowAction>'), 'ineffective-element: binding'],
    ['<textfield/>', 'ineffective-element: textfield'],
    ['<menuitem/>', 'ineffective-element: menuitem'],
    ['<info>Hello</info>', 'ineffective-element: Hello'],
    ['<navigation outcome="x" target="Main"/>'.repeat(2), 'ineffective-element: x'],
    [bound('barcode', 'note'), 'retired-element: barcode'],
  ])('%s compiles all the same', (body, problem) => {
    expect(problems(body)).toEqual([`warning ${problem}`]);
    expect(compileFile(page(body)).app.views.has('Main')).toBe(true);
  });
});

it('tells an editor of every name that a view resolves', () => {
  const body = `<menuitem label="a"><userRole>Ward Nurse</userRole></menuitem>
    <navigation outcome="x" target="Main"/>
    ${bound('select', 'Desk:patient', 'triage', '<enum>TRIAGE</enum>')}
    ${patientTable(column('ward.name'))}`;
  const heard = new Set();
  compile(sourcesOf({ [viewPath]: page(body) }), {
    onMention: ({ path, text }, { start, end }, { kind }) =>
      path === viewPath && heard.add(`${kind} ${text.slice(start, end)}`),
  });
  expect([...heard].sort()).toEqual([
    'attribute name',
    'attribute triage',
    'enum TRIAGE',
    'enum-member Main',
    'function patients',
    'relationship ward',
    'role Ward Nurse',
    'translation a',
    'unit Desk',
    'variable patient',
  ]);
});
