import { expect, it } from 'vitest';
import { junitXml } from '../../src/cli/junit.ts';
import type { TestOutcome } from '../../src/host/index.ts';
import { memberName } from '../../src/model/index.ts';
import { testViews } from '../../src/testing/views/index.ts';
import { startApp } from '../support/app.ts';
import { report } from '../support/reports.ts';

const view = (name: string, body: string, attributes = '') => ({
  [`web-app/views/${name}.vxml`]: `<?xml version="1.0" encoding="UTF-8"?>
<ui xmlns="http://uiprogram.mezzanine.com/View">
<view label="x" unit="Shop" ${attributes}>${body}</view></ui>`,
});
const menu = (role: string, inner = '') =>
  `<menuitem label="x">${inner}<userRole>${role}</userRole></menuitem>`;
const info = (name: string) => `<info label="x"><binding function="${name}"/></info>`;
const rowAction = (name: string) =>
  `<rowAction label="x" action="${name}"><binding variable="chosen"/></rowAction>`;
const input = '<textfield label="x"><binding variable="typed"/></textfield>';

const app = await startApp({
  'web-app/lang/en.lang': 'x = X',
  'App.mez': `validator code { notnull(); regex("^Z[0-9]{3}$"); }
enum STAGE { Placed, Packed, Sent }
@Role("Clerk") persistent object Clerk { @ManyToOne Depot depot via clerks; }
@Role("Guest") persistent object Guest { string name; }
persistent object Depot { string name; }
@Restrict("Clerk", relationshipIn(depot, Depot:all()))
persistent object Parcel { @code("x") string code; string note; STAGE stage; @ManyToOne Depot depot via parcels; }
unit Shop;
Parcel chosen;
Parcel draft;
Parcel nothing;
Parcel[] parcels() { return Parcel:all(); }
string depotName() { return Clerk:user().depot.name; }
void wipe() { foreach (Parcel each: Parcel:all()) { Parcel:delete(each); } }
void refuse() { throw "Not on a Sunday"; }
DSL_VIEWS show() { if (chosen.stage == STAGE.Sent) { return DSL_VIEWS.Tracking; } return DSL_VIEWS.Detail; }
string chosenCode() { return chosen.code; }
string broken() { return nothing.code; }
void start() { draft = Parcel:new(); draft.note = "<a & \\"b\\">"; }
DSL_VIEWS confirm() { draft.save(); if (draft.note != "<a & \\"b\\">") { return null; } return DSL_VIEWS.Receipt; }
string draftCode() { return Parcel:read(draft._id).code; }
void brokenInit() { broken(); }
DSL_VIEWS toSecond() { return DSL_VIEWS.Second; }
void callOut() { MezApiRequest request = MezApiRequest:new(); request.url = "https://example.org"; api:get(request); }
bool never() { return false; }
Parcel[] none() { return Parcel:equals(code, ""); }
string typed;
void misspell() { sql:execute("update nosuchtable set a = 1"); }
void divide() { sql:execute("update depot set name = 1 / 0"); }
@Role("Porter") persistent object Porter { string name; }`,
  ...view(
    'A_Parcels',
    `${menu('Clerk')}${info('depotName')}<button label="x" action="wipe"/><button label="x" action="refuse"/>
    <table><collectionSource function="parcels"/><column heading="x"><attributeName>code</attributeName></column>
    ${rowAction('show')}</table>`,
  ),
  ...view('Detail', `${info('chosenCode')}<button label="x" action="toSecond"/>`),
  ...view('Tracking', info('broken')),
  ...view('First', '', 'init="brokenInit"'),
  ...view('Second', '', 'init="brokenInit"'),
  ...view(
    'Form',
    `${menu('Clerk')}<textfield label="x"><binding variable="draft"><attribute name="code"/></binding></textfield>
    <textarea label="x"><binding variable="draft"><attribute name="note"/></binding></textarea>
    <submit label="x" action="confirm"/>`,
    'init="start"',
  ),
  ...view(
    'Receipt',
    `${info('draftCode')}<table><collectionSource function="none"/>
    <column heading="x"><attributeName>code</attributeName></column>${rowAction('show')}</table>`,
  ),
  ...view('Weather', menu('Guest'), 'init="callOut"'),
  ...view('Secret', menu('Guest', '<visible function="never"/>')),
  ...view('Welcome', `${menu('Guest')}<button label="x" action="brokenInit"/>`),
  ...view('B_Hall', menu('Porter')),
  ...view('Leaving', menu('Porter'), 'destroy="brokenInit"'),
  ...view('Misspelt', `${menu('Porter')}${input}<submit label="x" action="misspell"/>`),
  ...view('Dividing', `${menu('Porter')}${input}<submit label="x" action="divide"/>`),
  ...view('NoInputs', `${menu('Porter')}<submit label="x" action="brokenInit"/>`),
  ...view('Sub', menu('Porter', '<subMenuItem label="x" action="brokenInit"/>')),
  ...report('Parcels', { name: 'Parcels', rolesAllowed: ['Clerk'] }),
});

const outcomes: TestOutcome[] = [];
const warnings = await testViews(app.compiled, app.database, (outcome) => outcomes.push(outcome));
const named = (name: string) => outcomes.find(({ test }) => memberName(test) === name)!;

it('gives every view an outcome, however it is reached and whatever an earlier press deleted', () => {
  expect(
    Object.fromEntries(
      outcomes.map(({ test, failure, skipped }) => [
        memberName(test),
        skipped ?? (failure ? 'failed' : 'passed'),
      ]),
    ),
  ).toEqual({
    'Views/Clerk:A_Parcels': 'passed',
    'Views/Clerk:Detail': 'passed',
    'Views/Clerk:Tracking': 'failed',
    'Views/Clerk:Second': 'failed',
    'Views/Clerk:Form': 'passed',
    'Views/Clerk:Receipt': 'passed',
    'Views/Clerk:reports-': 'passed',
    'Views/Clerk:report-Parcels': 'passed',
    'Views/Guest:Weather': 'It needs an outside service, and none is called.',
    'Views/Guest:Secret': 'Its menu item was not shown.',
    'Views/Guest:Welcome': 'failed',
    'Views/Porter:B_Hall': 'passed',
    'Views/Porter:Leaving': 'failed',
    'Views/Porter:Misspelt': 'failed',
    'Views/Porter:Dividing': 'passed',
    'Views/Porter:NoInputs': 'failed',
    'Views/Porter:Sub': 'failed',
    'Views:First': 'No menu or button led to it.',
  });
});

it('gives the stack of a failure, and the way to it', () => {
  const { failure, steps } = named('Views/Clerk:Second');
  expect(failure?.calls).toEqual([
    'at Shop:broken (App.mez:18)',
    'at Shop:brokenInit (App.mez:22)',
  ]);
  expect(steps).toEqual([
    'sign in',
    'press show (web-app/views/A_Parcels.vxml:5) on row 2',
    'press toSecond (web-app/views/Detail.vxml:3)',
  ]);
});

it('leaves a view to run its destroy', () => {
  expect(named('Views/Porter:Leaving').steps).toEqual([
    'sign in',
    'open Leaving from the menu',
    'open B_Hall from the menu',
  ]);
});

it("only warns of an action that refuses by the app's own rule or for its data, or that has no row", () => {
  expect(warnings).toEqual([
    expect.stringMatching(/^As Clerk, refuse .* Not on a Sunday/),
    'As Clerk, there was no row for the action at web-app/views/Receipt.vxml:4.',
    expect.stringMatching(/^As Porter, divide .* division by zero/),
  ]);
});

it('reports in JUnit what was not opened as skipped', () => {
  const xml = junitXml('app', outcomes);
  expect(xml).toContain('<testsuites name="app" tests="18" failures="0" errors="7" skipped="3"');
  expect(xml).toContain('<skipped message="No menu or button led to it."/>');
});
