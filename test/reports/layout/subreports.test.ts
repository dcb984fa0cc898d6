import { expect, test } from 'vitest';
import { fill, layout } from '../fill.ts';
import * as x from '../jrxml.ts';

/** The rows 1 to the parameter `count`, with their sum. */
const counting = [
  x.parameter('count', 'Integer', '1'),
  x.query('select m from generate_series(1, $P{count}) m') + x.field('m', 'Integer'),
  x.variable('sum', 'Integer', '$F{m}', { calculation: 'Sum' }),
];
const sub = x.report({}, ...counting, x.line('columnHeader', '"H"'), x.line('detail', '$F{m}'));
const files = { 'reports/sub.jrxml': sub };
const total = x.tag('variable', {
  name: 'total',
  class: 'java.lang.Integer',
  calculation: 'System',
});
const returns = (from: string) =>
  `<returnValue ${from}="sum" toVariable="total" calculation="Sum"/>`;
const lines = (count: string, attributes = {}) =>
  x.subreport(
    'sub.jasper',
    attributes,
    x.given('subreport', 'count', count),
    returns('subreportVariable'),
  );

test('a subreport runs over pages with its own header, and pushes down what floats', async () => {
  const after = x.text('"=" + $V{total}', { y: 20, positionType: 'Float', evaluationTime: 'Band' });
  const report = x.report(
    {},
    x.numbers(2),
    total,
    x.section('detail', 40, lines('$F{n} * 2', { x: 10 }), after),
  );
  expect(await layout(report, { files })).toEqual([
    'H@10,0 1@10,20 2@10,40 =3@60',
    'H@10,0 1@10,20 2@10,40 3@10,60 4@10,80',
    '=13@0',
  ]);
  const longer = x.report({}, x.numbers(1), total, x.section('detail', 40, lines('6'), after));
  expect(await layout(longer, { files })).toEqual([
    'H@0 1@20 2@40 3@60 4@80',
    'H@0 5@20 6@40 =21@60',
  ]);
});

test('a band that starts again on the next page returns its values once', async () => {
  const elements = [
    lines('1'),
    x.text('"a\\nb\\nc"', { y: 20, positionType: 'Float', textAdjust: 'StretchHeight' }),
  ];
  const report = x.report(
    { pageHeight: 130 },
    x.numbers(2) + total,
    x.section('detail', { height: 40, splitType: 'Prevent' }, ...elements),
    x.line('summary', '$V{total}'),
  );
  expect(await layout(report, { files })).toEqual(['H@0 1@20 a/b/c@40', 'H@0 1@20 a/b/c@40 2@75']);
});

test('a subreport without rows can leave no line', async () => {
  const elements = [lines('0', { isRemoveLineWhenBlank: true }), x.text('"end"', { y: 20 })];
  expect(
    await layout(x.report({}, x.numbers(1), total, x.section('detail', 40, ...elements)), {
      files,
    }),
  ).toEqual(['end@0']);
});

test('a subreport can show the pages of the whole, and reads its files from its own folder', async () => {
  const number = '$V{MASTER_CURRENT_PAGE} + " of " + $V{MASTER_TOTAL_PAGES}';
  const files = {
    'reports/parts/outer.jrxml': x.report(
      {},
      x.numbers(1),
      x.section('title', 20, x.subreport('inner.jrxml')),
    ),
    'reports/parts/inner.jrxml': x.report(
      {},
      x.numbers(1),
      x.line('title', number, { evaluationTime: 'Master' }),
    ),
  };
  const report = x.report(
    {},
    x.numbers(2),
    x.section('detail', 60, x.subreport('parts/outer.jasper')),
  );
  expect(await layout(report, { files })).toEqual(['1 of 2@0', '2 of 2@0']);
});

test('a subreport that is missing, includes itself or is too high is named', async () => {
  const including = (name: string) =>
    x.report({}, x.numbers(1), x.section('title', 20, x.subreport(name)));
  await expect(fill(including('gone.jasper'))).rejects.toMatchObject({
    message: 'There is no subreport "gone.jasper".',
    place: { file: 'reports/main.jrxml', line: 3 },
  });
  await expect(fill(including('main.jasper'))).rejects.toThrow('nested more than 20 deep');
  const tall = {
    'reports/sub.jrxml': x.report({ pageHeight: 500 }, x.numbers(1), x.section('detail', 300)),
  };
  await expect(fill(including('sub.jasper'), { files: tall })).rejects.toMatchObject({
    message: 'This band does not fit on any page.',
    place: { file: 'reports/sub.jrxml', line: 3 },
  });
});

const component = (name: string, attributes: object, count: number, ...children: string[]) => {
  const run = x.tag(
    'datasetRun',
    { subDataset: 'd' },
    x.given('dataset', 'count', String(count)),
    returns('fromVariable'),
  );
  const element = x.element(
    'componentElement',
    { width: 200 },
    x.tag(`jr:${name}`, attributes, run, ...children),
  );
  const dataset = x.tag('subDataset', { name: 'd' }, ...counting, x.group('g', '$F{m} > 2', {}));
  return x.report(
    {},
    dataset,
    x.numbers(1),
    total,
    x.section('detail', 20, element),
    x.line('summary', '"=" + $V{total}'),
  );
};
const cell = (name: string, expression: string, attributes = {}) =>
  x.tag(`jr:${name}`, { height: 20 }, x.text(expression, { width: 50, ...attributes }));
const column = (...children: string[]) => x.tag('jr:column', { width: 50 }, ...children);

test.each([
  ['Vertical', '1@0 2@20 3@40 =6@60'],
  ['Horizontal', '1@0 2@100,0 3@20 =6@40'],
])('a list in %s order', async (printOrder, page) => {
  const contents = x.tag('jr:listContents', { width: 100, height: 20 }, x.text('$F{m}'));
  expect(await layout(component('list', { printOrder }, 3, contents))).toEqual([page]);
});

test('a table repeats its column headers and footers, and leaves out hidden columns', async () => {
  const hidden = column(
    x.code('printWhenExpression', '$F{n} == 0'),
    cell('detailCell', '"hidden"'),
  );
  const first = column(
    cell('columnHeader', '"A"'),
    cell('detailCell', '$F{m}'),
    cell('columnFooter', '"cf"'),
    cell('tableFooter', '"tf"'),
  );
  const second = column(cell('columnHeader', '"B"'));
  expect(await layout(component('table', {}, 4, hidden, first, second))).toEqual([
    'A@0 B@50,0 1@20 2@40 3@60 cf@80',
    'A@0 B@50,0 4@20 cf@40 tf@60 =10@80',
  ]);
});

test('a table has groups of rows and of columns, and its cells grow together', async () => {
  const groupHeader = x.tag('jr:groupHeader', { groupName: 'g' }, cell('cell', '"G"'));
  const growing = cell('detailCell', '"a\\nb\\nc"', { textAdjust: 'StretchHeight' });
  const columns = [
    column(cell('columnHeader', '"A"'), groupHeader, cell('detailCell', '$F{m}')),
    column(growing),
  ];
  const report = component(
    'table',
    {},
    1,
    x.tag('jr:columnGroup', { width: 100 }, cell('columnHeader', '"Both"'), ...columns),
  );
  expect((await layout(report))[0]).toBe('Both@0 A@20 G@40 1@60 a/b/c@50,60');
  expect((await fill(report))[0].elements.slice(-2)).toMatchObject([
    { height: 35 },
    { height: 35 },
  ]);
});
