import { expect } from 'vitest';
import { compile } from '../../../src/compiler/index.ts';

const model = `
enum TRIAGE { Red, Green }
@Role("Ward Nurse") persistent object Nurse { string mobile; }
persistent object Ward { string name; decimal north; decimal east; }
persistent object Patient {
  string name; int age; bool admitted; date born; blob photo; TRIAGE triage;
  @ManyToOne Ward ward via patients;
}`;

const presenter = `
unit Desk;
Patient patient; Patient[] shown; Ward ward; Nurse nurse; MezMapLocation spot;
string note; string[] notes; int count; bool open; json tabs; TRIAGE triage;
void init() {}
string save() { return "saved"; }
int tally() { return 1; }
DSL_VIEWS onTab(json choice) { return null; }
void discharge(Patient who) {}
void comment(string text) {}
Patient[] patients() { return Patient:all(); }
Ward[] wards() { return Ward:all(); }
Patient current() { return patient; }
string titleOf(Patient who) { return who.name; }
string nameOf(Ward where) { return where.name; }
DSL_ANIMATION motion(Ward where) { return null; }
DSL_ROLES[] roles() { return null; }
MezLegendKey[] keys() { return null; }`;

export const viewPath = 'web-app/views/Main.vxml';

export function sourcesOf(files: Record<string, string>) {
  const all = {
    'model/Clinic.mez': model,
    'web-app/presenters/Desk.mez': presenter,
    'web-app/lang/en.lang': 'a = A\nb = B\ngreeting = Hello {note} and {nobody}',
    ...files,
  };
  return {
    files: Object.entries(all).map(([path, text]) => ({ path, text })),
    assets: [
      'web-app/images/old/Bed.png',
      'web-app/images/Bed.png',
      'web-app/static/charts/beds.html',
    ],
  };
}

export function page(body: string, attributes = 'unit="Desk"') {
  return `<ui xmlns="http://uiprogram.mezzanine.com/View">\n<view ${attributes}>\n${body}\n</view>\n</ui>`;
}

export function compileFile(text: string, others: Record<string, string> = {}) {
  return compile(sourcesOf({ [viewPath]: text, ...others }));
}

/** Each diagnostic as `severity code: the text that it underlines`. */
export function problemsInFile(text: string, others?: Record<string, string>) {
  return compileFile(text, others).diagnostics.map(
    ({ severity, code, source, span }) =>
      `${severity} ${code}: ${source.text.slice(span.start, span.end)}`,
  );
}

export function problems(body: string, attributes?: string) {
  return problemsInFile(page(body, attributes));
}

/** The app of a view that has nothing to be warned of. */
export function appOf(body: string, attributes?: string, others?: Record<string, string>) {
  const { app, diagnostics } = compileFile(page(body, attributes), others);
  expect(diagnostics.map(({ message }) => message)).toEqual([]);
  return app;
}

export function widgetsOf(body: string) {
  return appOf(body).views.get('Main').widgets;
}

/** For a view that compiles with warnings. */
export function toleratedWidgets(body: string) {
  return compileFile(page(body)).app.views.get('Main').widgets;
}

export const patientTable = (inside = '', attributes = '') => `
  <table ${attributes}>
    <collectionSource function="patients"/>
    <column heading="a"><attributeName>name</attributeName></column>
    ${inside}
  </table>`;

export const wardMap = (inside = '', attributes = 'lat="north" long="east"') =>
  `<map ${attributes}><collectionSource function="wards"/>${inside}</map>`;

export const bound = (element: string, variable: string, path?: string, inside = '') =>
  `<${element}><binding variable="${variable}">${path ? `<attribute name="${path}"/>` : ''}</binding>${inside}</${element}>`;
