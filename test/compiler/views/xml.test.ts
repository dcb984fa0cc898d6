import { describe, expect, it } from 'vitest';
import { compile, createCompiler } from '../../../src/compiler/index.ts';
import {
  compileFile,
  page,
  patientTable,
  problems,
  problemsInFile,
  sourcesOf,
  viewPath,
  widgetsOf,
} from './clinic.ts';

describe('reading XML', () => {
  it('decodes entities and CDATA, and ignores comments and space', () => {
    const [table] = widgetsOf(
      patientTable(`<column heading=' &#98; '>
        <attributeName> <!-- a note --> ward<![CDATA[.na]]>m&#x65; </attributeName>
      </column>`),
    );
    expect(table.columns[1].heading).toBe('b');
    expect(table.columns[1].paths[0].steps.map(({ name }) => name)).toEqual(['ward', 'name']);
  });

  it('takes prefixed elements, foreign attributes, a DOCTYPE and a view as the root', () => {
    const text = `<?xml version="1.0"?><!DOCTYPE view><?editor fold?>
      <v:view xmlns:v="http://uiprogram.mezzanine.com/View" xmlns:xsi="x" xsi:schemaLocation="y">
        <v:break/>
      </v:view>`;
    const { app, diagnostics } = compileFile(text);
    expect(diagnostics).toEqual([]);
    expect(app.views.get('Main').widgets).toMatchObject([{ kind: 'break', line: 3 }]);
  });

  it.each(['\n', '\r\n', '\r'])('gives exact places with the line end %j', (lineEnd) => {
    const text = page(`<!-- 🩺 --><button\n label = 'a'\n action="Desk:svae"/>`);
    expect(compileFile(text.replaceAll('\n', lineEnd)).diagnostics).toMatchObject([
      { file: viewPath, line: 5, column: 15, hint: 'did you mean "save"?' },
    ]);
  });

  it.each([
    ['<!-- x -->nmae', 'nmae'],
    ['<![CDATA[ nmae ]]>', 'nmae'],
    ['\n ward.nmae <!-- x -->', 'nmae'],
    ['ward.nm&#97;e', 'ward.nm&#97;e'],
  ])('underlines the right part of the text %j', (text, underlined) => {
    const column = `<column><attributeName>${text}</attributeName></column>`;
    expect(problems(patientTable(column))).toEqual([`error unknown-attribute: ${underlined}`]);
  });

  it.each([
    ['<info label="a & b"/>\n<break/>', '&', /bare &/],
    ['<info label="&nbsp;"/>', '&nbsp;', /no entity/],
    ['<info label="a">', '</view>', /Expected <\/info>, to close the element on line 3/],
    ['<info label="a/>\n<break/>', '"', /value is never closed/],
    ['<!-- a -- b -->', '--', /cannot contain/],
    ['<break/> <!-- a', '<!--', /comment is never closed/],
    ['<info label=a/>', 'a', /unquoted attribute value/],
  ])('reports only the cause in %j', (body, underlined, message) => {
    const withOtherMistake = `${body}<button action="missing"/>`;
    expect(problems(withOtherMistake)).toEqual([`error invalid-xml: ${underlined}`]);
    expect(compileFile(page(body)).diagnostics[0].message).toMatch(message);
  });

  it('reports a file that stops short, is empty, or has another root', () => {
    expect(problemsInFile('<ui><view>')).toEqual(['error invalid-xml: view']);
    expect(problemsInFile('')).toEqual(['error invalid-xml: ']);
    expect(problemsInFile('<html/>')).toEqual(['error unknown-element: html']);
    expect(problemsInFile('<ui/>')).toEqual(['warning ineffective-element: ui']);
  });

  it("keeps a damaged view's name, so that its users are not blamed", () => {
    const code = { 'A.mez': 'unit A; DSL_VIEWS go() { return DSL_VIEWS.Main; }' };
    expect(problemsInFile('<ui', code)).toHaveLength(1);
  });

  it("never expands a DOCTYPE's entities", () => {
    const doctype = '<!DOCTYPE ui [<!ENTITY x "a"><!ENTITY y SYSTEM "other.txt">]>';
    for (const entity of ['&x;', '&y;']) {
      expect(problemsInFile(doctype + page(`<info label="${entity}"/>`))).toEqual([
        `error invalid-xml: ${entity}`,
      ]);
    }
  });

  it('refuses elements nested past the limit, and a file that is too long', () => {
    expect(compileFile('<ui>'.repeat(100_000)).diagnostics).toMatchObject([
      { message: 'Elements are nested more than 100 deep', column: 402 },
    ]);
    expect(problems(' '.repeat(5_000_000))).toEqual(['error source-too-large: ']);
  });

  it('checks an unchanged view again when the code changes', () => {
    const compiler = createCompiler();
    const view = { [viewPath]: page('<button action="Extra:go"/>') };
    const good = sourcesOf({ ...view, 'Extra.mez': 'unit Extra; void go() {}' });
    const bad = sourcesOf({ ...view, 'Extra.mez': 'unit Extra; void went() {}' });
    expect(compiler.compile(good).diagnostics).toEqual([]);
    expect(compiler.compile(bad).diagnostics).toMatchObject([{ code: 'unknown-function' }]);
    expect(compiler.compile(good).app.views).toEqual(compile(good).app.views);
  });
});
