import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeReport, readDesign } from '../../../src/reports/design/index.ts';
import * as x from '../jrxml.ts';

const problems = (text: string) =>
  readDesign(text).problems.map(({ kind, at, message }) => `${kind} ${at.line}: ${message}`);
const marked = (text: string) =>
  readDesign(text).problems.map(({ at }) => text.slice(at.offset, at.offset + at.length));
const titled = (...elements: string[]) => x.report({}, x.section('title', 40, ...elements));

test('the outline gives the parameters and the files that a report names', () => {
  const { parameters, files, problems } = readDesign(
    x.report(
      {},
      x.code('template', '"house.jrtx"'),
      x.parameter('schemaName', 'String', '"app"'),
      x.parameter('from', 'java.util.Date'),
      x.query('select 1 from $P!{schemaName}.visit where day > $P{from}'),
      x.section(
        'title',
        20,
        x.subreport('C:\\\\Users\\\\me\\\\lines.jasper', { style: 'FromTheTemplate' }),
        x.element('image', {}, x.code('imageExpression', '"./art/logo.png"')),
      ),
    ),
  );
  expect(problems).toEqual([]);
  expect(parameters).toMatchObject([
    { name: 'schemaName', className: 'java.lang.String', hasDefault: true, spliced: true },
    {
      name: 'from',
      className: 'java.util.Date',
      hasDefault: false,
      spliced: false,
      at: { line: 4 },
    },
  ]);
  expect(files.map(({ kind, path }) => `${kind} ${path}`)).toEqual([
    'template house.jrtx',
    'subreport lines.jrxml',
    'image art/logo.png',
  ]);
});

test('an unknown name is marked where it stands, with the name that was meant', () => {
  const text = x.report({}, x.field('total'), x.line('title', '"Sum: "\n  + $F{totl}.trim()'));
  expect(readDesign(text)).toMatchObject({
    design: undefined,
    problems: [{ kind: 'invalid', remedy: 'Did you mean "total"?', at: { line: 4, column: 5 } }],
  });
  expect(marked(text)).toEqual(['$F{totl}']);
});

test.each([
  [titled(x.text('1', { style: 'Bold' })), 'There is no style named "Bold".'],
  [titled(x.text('1', { width: 'wide' })), 'width cannot be "wide".'],
  [titled(x.text('1', { forecolor: '#12345g' })), 'forecolor cannot be "#12345g".'],
  [titled(x.text('1', { evaluationTime: 'Group', evaluationGroup: 'g' })), 'no group named "g"'],
  [titled(x.text('1', { when: '"yes"' })), 'A condition must be a Boolean, not a String.'],
  [titled('<textField/>'), '<textField> has no <reportElement>.'],
  [x.report({}, x.field('a') + x.field('a')), 'There is already a field named "a".'],
  [x.report({}, x.query('select $P{who}')), 'There is no parameter named "who".'],
  [x.report({}, x.parameter('a') + x.query("select '%$P{a}%'")), 'cannot be bound inside quotes'],
  [x.report({}, x.parameter('a') + x.query('select $X{LIKE, b, a}')), 'is not a clause'],
  [x.report({}, x.section('detail', 90) + x.section('pageFooter', 20)), 'has room for only 80'],
  [x.report({}, '<style name="a" style="a"/>' + x.line('title', '1', { style: 'a' })), 'itself'],
  [x.report({}, '<title><element kind="line"/></title>'), 'the format of JasperReports 7'],
  ['<a/>', 'This file starts with <a>, not <jasperReport>.'],
  ['<jasperReport>\n<title></jasperReport>', 'not well-formed XML'],
  ['<jasperReport>' + '<frame>'.repeat(5000), 'nested more than 100 deep'],
  ['', 'not well-formed XML'],
])('what cannot run is an error (%#)', (text, message) => {
  expect(problems(text)).toEqual([expect.stringMatching(/^invalid/)]);
  expect(problems(text)[0]).toContain(message);
});

test('whatever is left out is a warning with its line', () => {
  const chart = x.tag('pieChart', {}, x.element('chart', {}), '<pieDataset/>');
  const text = x.report(
    { scriptletClass: 'Totals' },
    '<scriptlet name="audit" class="Audit"/>',
    x.section('title', 20, chart),
    x.section('pageHeader', 20, x.element('componentElement', {}, '<jr:QRCode/>')),
    x.line('detail', 'com.acme.Money.spell(1)'),
    x.section(
      'summary',
      20,
      x.element('image', {}, x.code('imageExpression', '"https://a.example/b"')),
    ),
    '<property name="ireport.zoom" value="1"/>',
  );
  expect(problems(text)).toEqual([
    'unsupported 1: scriptletClass="Totals" is not supported, and has no effect.',
    'unsupported 2: <scriptlet> is not supported, and has no effect.',
    'unsupported 3: A marked gap is shown for <pieChart>, which is not supported.',
    'unsupported 4: A marked gap is shown for <QRCode>, which is not supported.',
    expect.stringMatching(/^unsupported 5: .*com\.acme\.Money/),
    'unsupported 6: A marked gap is shown for an image from the network, which is not supported.',
  ]);
  expect(readDesign(text).design).toBeDefined();
});

test('in another language, an expression that is not Java only warns', () => {
  const text = x.report({ language: 'javascript' }, x.line('title', '[1].map(function () {})'));
  expect(problems(text)).toEqual([expect.stringMatching(/^unsupported 2/)]);
});

test('a parameter in a comment of the query does not count', () => {
  expect(problems(x.report({}, x.query("select 1 -- isn't $P{gone}\n/* $P{too} */")))).toEqual([]);
});

test('entities of a DOCTYPE are neither read nor expanded', () => {
  const doctype = '<!DOCTYPE jasperReport [<!ENTITY a SYSTEM "notes.txt"><!ENTITY b "&a;&a;">]>\n';
  expect(problems(doctype + x.report({}))).toEqual([]);
  expect(problems(doctype + x.report({ name: '&b;' }))).toEqual([
    'invalid 2: This is not well-formed XML: undefined entity.',
  ]);
});

describe('the text of a file', () => {
  const declared = (encoding: string) => `<?xml version="1.0" encoding="${encoding}"?>`;
  const bytes = (text: string) => Buffer.from(text, 'latin1');
  test.each([
    ['UTF-8 with a mark', Buffer.from('\ufeff<a>é€\r\n</a>'), '<a>é€\n</a>'],
    ['UTF-16LE', Buffer.from('\ufeff<a>é€</a>', 'utf16le'), '<a>é€</a>'],
    ['UTF-16BE without a mark', Buffer.from('<a>é€</a>', 'utf16le').swap16(), '<a>é€</a>'],
    ['Windows-1252', bytes(`${declared('windows-1252')}\xe9\x80`), 'é€'],
    ['Windows-1251', bytes(`${declared('windows-1251')}\xc4\xe0`), 'Да'],
    ['Windows-1252 that claims to be UTF-8', bytes(`${declared('UTF-8')}\xe9\x80\r`), 'é€\n'],
    ['UTF-8 that claims to be Latin-1', Buffer.from(`${declared('ISO-8859-1')}é€`), 'é€'],
    ['UTF-8 and Windows-1252 mixed', bytes(`${declared('Cp1252')}\xc3\xa9 \xe9`), 'é é'],
    ['UTF-8 with two marks', Buffer.from('\ufeff\ufeffé'), 'é'],
    ['an unknown encoding', Buffer.from(`${declared('EBCDIC-X')}é`), 'é'],
  ])('is read from %s', (_, input, text) => {
    expect(decodeReport(input).replace(/^<\?.*\?>/, '')).toBe(text);
  });
});

test('a damaged report gives problems inside its text, and never an exception', () => {
  const text = x.report(
    {},
    '<style name="s" isDefault="true" fontSize="9"><box><pen lineWidth="1"/></box></style>',
    x.parameter('p', 'String', '"a" + 1') + x.query('select $P{p}, $X{IN, a, p}') + x.field('n'),
    x.variable('v', 'Integer', '$F{n}.length()', { calculation: 'Sum', resetType: 'Page' }),
    x.group('g', '$F{n}', {}, x.line('groupHeader', '$V{v} > 1 ? "a" : $P{p}')),
    x.section('detail', 20, x.element('frame', {}, x.subreport('a.jasper'))),
  );
  const place = fc.nat(text.length);
  const piece = fc.constantFrom('', '"', '<', '-', '9e99', '$F{', '(', '__proto__', '\n', ' ');
  fc.assert(
    fc.property(place, fc.nat(12), piece, (at, length, put) => {
      const damaged = text.slice(0, at) + put + text.slice(at + length);
      const { design, problems } = readDesign(damaged);
      expect(design === undefined).toBe(problems.some(({ kind }) => kind === 'invalid'));
      for (const { at } of problems) expect(at.offset).toBeLessThanOrEqual(damaged.length);
    }),
    { seed: 1, numRuns: 500 },
  );
});
