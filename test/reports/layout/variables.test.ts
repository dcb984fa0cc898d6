import { expect, test } from 'vitest';
import { fill, layout, texts } from '../fill.ts';
import * as x from '../jrxml.ts';

const detail = x.line('detail', '$F{n}');
const sum = (name: string, more = {}) =>
  x.variable(name, 'Integer', '$F{n}', { calculation: 'Sum', ...more });
const perGroup = { resetType: 'Group', resetGroup: 'g' };

test.each([
  ['Count', 'Integer', '4'],
  ['DistinctCount', 'Long', '3'],
  ['Sum', 'java.math.BigDecimal', '15.50'],
  ['Average', 'java.math.BigDecimal', '3.875'],
  ['Average', 'Integer', '3'],
  ['Lowest', 'java.math.BigDecimal', '1.50'],
  ['Highest', 'Double', '6.0'],
  ['Variance', 'Double', '2.546875'],
  ['StandardDeviation', 'Float', '1.595893'],
  ['First', 'java.math.BigDecimal', '4'],
  ['Nothing', 'String', 'null'],
])('%s as %s passes over nulls', async (calculation, type, result) => {
  const report = x.report(
    {},
    x.query('select unnest(array[4, null, 1.50, 6, 4, null]) v') +
      x.field('v', 'java.math.BigDecimal'),
    x.variable('r', type, '$F{v}', { calculation }),
    x.line('summary', '$V{r}', /^(Var|Sta)/.test(calculation) ? { pattern: '0.000000' } : {}),
  );
  expect(await texts(report)).toEqual([result]);
});

test('a variable is reset by its group or page, and can count once for each group', async () => {
  const once = { incrementType: 'Group', incrementGroup: 'g' };
  const report = x.report(
    {},
    x.numbers(5) + sum('page', { resetType: 'Page' }) + sum('group', perGroup) + sum('lasts', once),
    x.group(
      'g',
      '($F{n} + 1) / 2',
      {},
      x.line('groupFooter', '"g" + $V{group} + "/" + $V{g_COUNT}'),
    ),
    detail,
    x.line('pageFooter', '"p" + $V{page} + "/" + $V{PAGE_COUNT}'),
    x.line('summary', '"s" + $V{lasts}'),
  );
  expect((await texts(report)).join(' ')).toBe('1 2 g3/2 3 p6/3 4 g7/2 5 g5/1 p9/2 s11');
});

test('a row that moves to the next page counts for that page', async () => {
  const lines = x.text('$F{n} == 3 ? "3\\n.\\n.\\n." : "" + $F{n}', {
    textAdjust: 'StretchHeight',
  });
  const report = x.report(
    {},
    x.numbers(3) + sum('page', { resetType: 'Page' }) + sum('all'),
    x.section('detail', { height: 20, splitType: 'Prevent' }, lines),
    x.line('pageFooter', '$V{page} + "/" + $V{all}'),
  );
  expect(await layout(report)).toEqual(['1@0 2@20 3/3@80', '3/././.@0 3/6@80']);
});

test('a group can depend on a variable', async () => {
  const groups = x.group('g', '$V{total} > 5', {}, x.line('groupHeader', '"H"'));
  expect((await texts(x.report({}, x.numbers(4), sum('total'), groups, detail))).join('')).toBe(
    'H12H34',
  );
});

test('rows are filtered and sorted before they are counted', async () => {
  const report = x.report(
    {},
    x.query("select unnest(array['b', 'É', 'x', 'a', 'f']) v") + x.field('v'),
    x.variable('position', 'Integer', '$V{REPORT_COUNT} % 2'),
    '<sortField name="position" type="Variable" order="Descending"/><sortField name="v"/>',
    x.code('filterExpression', '!$F{v}.equals("x")'),
    x.line('detail', '$V{REPORT_COUNT} + $F{v}'),
    x.line('summary', '$F{v}'),
  );
  expect(await texts(report)).toEqual(['1b', '2f', '3a', '4É', 'É']);
});

test.each([
  ['Now', '0'],
  ['Band', '0'],
  ['Column', '4'],
  ['Page', '8'],
  ['Report', '12'],
  ['Master', '12'],
])('evaluationTime %s', async (evaluationTime, count) => {
  const title = x.line('title', '$V{REPORT_COUNT}', { evaluationTime });
  const options = { columnCount: 2, pageHeight: 120 };
  const report = x.report(options, x.numbers(12), title, detail, x.section('columnFooter', 20));
  expect((await texts(report))[0]).toBe(count);
});

test('Auto takes each variable at its own end, and each field at once', async () => {
  const share = '$F{n} + "/" + $V{group} + "/" + $V{all}';
  const report = x.report(
    {},
    x.numbers(3) + sum('group', perGroup) + sum('all'),
    x.group('g', '$F{n} < 3', {}),
    x.line('detail', share, { evaluationTime: 'Auto' }),
  );
  expect(await texts(report)).toEqual(['1/3/6', '2/3/6', '3/3/6']);
});

test('"Page X of Y" is right on more pages than are kept in memory', async () => {
  const number = '$V{MASTER_CURRENT_PAGE} + " of " + $V{MASTER_TOTAL_PAGES}';
  const report = x.report(
    { pageHeight: 2020 },
    x.numbers(6000),
    x.line('detail', '$F{n}', { pattern: '#,##0' }),
    x.section(
      'pageFooter',
      20,
      x.text(number, { evaluationTime: 'Master' }),
      x.text('$V{PAGE_NUMBER}', { evaluationTime: 'Report' }),
    ),
  );
  const pages = await fill(report);
  expect(pages.map(({ elements }) => elements.slice(-3).map(({ text }) => text))).toEqual(
    pages.map((_, index) => [(100 * (index + 1)).toLocaleString('en'), `${index + 1} of 60`, '60']),
  );
  expect(pages[59].elements[99]).toMatchObject({
    y: 1980,
    section: 'detail',
    value: { kind: 'number', digits: '6000', pattern: '#,##0' },
  });
});

test('a failing expression names its line, but following null gives null', async () => {
  const report = (expression: string) =>
    x.report({}, x.numbers(1) + x.parameter('p'), x.line('detail', expression));
  expect(await texts(report('$P{p}.trim()'))).toEqual(['null']);
  await expect(fill(report('1 / ($F{n} - 1)'))).rejects.toMatchObject({
    message: expect.stringContaining('ArithmeticException'),
    place: { file: 'reports/main.jrxml', line: 3 },
  });
});

test('what depends on an expression that cannot run is a gap, never a wrong value', async () => {
  const broken = x.variable('v', 'Integer', '$F{n} > 0 ? Acme.rate() : 0', { calculation: 'Sum' });
  const total = x.variable('total', 'Integer', '$V{v}', { calculation: 'Sum' });
  const report = x.report({}, x.numbers(1), broken, total, detail, x.line('summary', '$V{total}'));
  expect(await texts(report)).toEqual(['1', '[gap]']);
  await expect(fill(x.report({}, x.numbers(2), broken, x.group('g', '$V{v}', {})))).rejects.toThrow(
    'The report cannot be filled without this expression.',
  );
});
