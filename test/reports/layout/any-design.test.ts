import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fill } from '../fill.ts';
import * as x from '../jrxml.ts';

const flags = (...names: string[]) =>
  fc.subarray(names).map((chosen) => Object.fromEntries(chosen.map((name) => [name, true])));

const groupOptions = fc
  .tuple(
    flags('isStartNewColumn', 'isReprintHeaderOnEachPage', 'keepTogether', 'preventOrphanFooter'),
    fc.record({
      minDetailsToStartFromTop: fc.nat(3),
      footerPosition: fc.constantFrom(
        'Normal',
        'StackAtBottom',
        'ForceAtBottom',
        'CollateAtBottom',
      ),
    }),
  )
  .map(([some, others]) => ({ ...some, ...others }));

const designs = fc.record({
  page: fc.record({
    pageHeight: fc.integer({ min: 170, max: 300 }),
    columnCount: fc.constantFrom(1, 2),
    printOrder: fc.constantFrom('Vertical', 'Horizontal'),
  }),
  pageFlags: flags('isSummaryNewPage', 'isSummaryWithPageHeaderAndFooter', 'isFloatColumnFooter'),
  bands: fc.subarray([
    'title',
    'pageHeader',
    'columnHeader',
    'columnFooter',
    'pageFooter',
    'lastPageFooter',
  ]),
  outer: groupOptions,
  inner: groupOptions,
  splitType: fc.constantFrom('Stretch', 'Prevent', 'Immediate'),
  lines: fc.integer({ min: 1, max: 9 }),
  isSubreport: fc.boolean(),
});

test('whatever the options, each row and footer is printed once, inside the page and over nothing else', async () => {
  const rows = 14;
  await fc.assert(
    fc.asyncProperty(designs, async (design) => {
      const { page, pageFlags, bands, outer, inner, splitType, lines, isSubreport } = design;
      const grouping = (name: string, size: number, options) =>
        x.group(
          name,
          `$F{n} / ${size}`,
          options,
          x.line('groupHeader', '"header"'),
          x.line('groupFooter', `"${name}"`),
        );
      const filler = x.text(`".\\n".repeat($F{n} * 7 % ${lines}) + "."`, {
        textAdjust: 'StretchHeight',
      });
      const number = x.text('"row " + $F{n}', { y: 20, positionType: 'Float' });
      const own = x.report(
        { columnWidth: 100, ...page, ...pageFlags },
        x.numbers(rows),
        grouping('outer', 6, outer) + grouping('inner', 2, inner),
        x.section('detail', { height: 40, splitType }, filler, number),
        ...[...bands, 'summary'].map((name) => x.line(name, `"${name}"`)),
      );
      const around = x.report(
        page,
        x.numbers(1),
        x.section('title', 90, x.subreport('own', { y: 70 })),
      );
      const pages = await fill(isSubreport ? around : own, { files: { 'reports/own.jrxml': own } });

      const texts = pages.flatMap(({ elements }) => elements.map(({ text }) => text));
      const count = (text: string) => texts.filter((each) => each === text).length;
      expect(texts.filter((text) => text.startsWith('row'))).toEqual(
        Array.from({ length: rows }, (_, index) => `row ${index + 1}`),
      );
      expect([count('outer'), count('inner'), count('summary')]).toEqual([3, 8, 1]);
      for (const { elements, height } of pages) {
        const misplaced = elements.filter(
          (a) =>
            a.y < 0 ||
            a.y + a.height > height ||
            elements.some((b) => a !== b && a.x === b.x && a.y <= b.y && b.y < a.y + a.height),
        );
        expect(misplaced.map(({ text, x, y }) => `${text}@${x},${y}`)).toEqual([]);
      }
    }),
    { seed: 1, numRuns: Number(process.env.HELIUM_TEST_CASES ?? 60) },
  );
});
