import { expect, test } from 'vitest';
import { withoutRepeats } from '../../../src/reports/output/xlsx/repeats.ts';
import { fill, layout, texts } from '../fill.ts';
import * as x from '../jrxml.ts';

test.each([
  ['pageHeader', '"Invoice " + $F{n}', ['Invoice 1', 'Invoice 2', 'Invoice 3']],
  ['columnHeader', '$F{n} * 0', ['0', '0', '0']],
  ['pageFooter', '$V{PAGE_COUNT}', ['1', '1', '1']],
  ['columnFooter', '$V{REPORT_COUNT}', ['1', '2', '3']],
  ['pageHeader', '"Page " + $V{PAGE_NUMBER}', ['Page 1']],
  ['pageFooter', '"Page " + $V{PAGE_NUMBER}', ['Page 3']],
])('of a %s that shows %s, a sheet keeps %j', async (section, expression, kept) => {
  const report = x.report({}, x.numbers(3), x.line(section, expression), x.section('detail', 70));
  const found = [];
  for await (const elements of withoutRepeats(await fill(report)))
    found.push(...elements.map(({ text }) => text));
  expect(found).toEqual(kept);
});

test.each([
  ['1234567.89', 48, '1,234,567.89', 1],
  ['1234567.89', 18, '###', 1],
  ['1234567.89', 100, '1,234,567.89', 0],
  ['"1,234,567.89"', 48, '1,234,567.89', 1],
  ['java.sql.Date.valueOf("2026-03-15")', 40, '2026-03-15', 1],
  ['"No " + "1".repeat(60)', 40, 'No', 0],
  ['"No-" + "1-".repeat(60)', 40, '###', 1],
  ['"some words"', 40, 'some', 0],
])('%s in a field %i wide shows as %s', async (expression, width, shown, warned) => {
  const pattern = expression.includes('Date') ? 'yyyy-MM-dd' : '#,##0.00';
  const report = x.report(
    {},
    x.numbers(2),
    x.line('detail', expression, { width, height: 14, pattern }),
  );
  const warnings = [];
  expect(await layout(report, { warn: (each) => warnings.push(each) })).toEqual([
    `${shown}@0 ${shown}@20`,
  ]);
  expect(warnings).toHaveLength(warned);
});

test('a whole-number parameter refuses a fraction', async () => {
  const report = x.report({}, x.parameter('i', 'Integer'), x.numbers(1), x.line('detail', '$P{i}'));
  for (const i of ['1.9', 1.9])
    await expect(fill(report, { typed: { i } })).rejects.toThrow('1.9 is not a whole number');
  expect(await texts(report, { typed: { i: ' 2.0' } })).toEqual(['2']);
});
