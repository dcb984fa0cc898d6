import { describe, expect, test } from 'vitest';
import { fill, layout, texts } from '../fill.ts';
import * as x from '../jrxml.ts';

const detail = x.line('detail', '$F{n}');
const label = (name: string) => x.line(name, `"${name}"`);

test('each band has its place', async () => {
  const names = ['background', 'title', 'pageHeader', 'columnHeader', 'columnFooter', 'pageFooter'];
  const bands = [...names, 'lastPageFooter', 'summary'].map(label);
  expect(await layout(x.report({ pageHeight: 140 }, x.numbers(3), detail, ...bands))).toEqual([
    'background@0 title@0 pageHeader@20 columnHeader@40 1@60 2@80 columnFooter@100 pageFooter@120',
    'background@0 pageHeader@0 columnHeader@20 3@40 summary@60 columnFooter@100 lastPageFooter@120',
  ]);
});

test.each([
  [{}, ['pageHeader@0 1@20 summary@40 pageFooter@80']],
  [{ isSummaryNewPage: true }, ['pageHeader@0 1@20 pageFooter@80', 'summary@0']],
  [
    { isSummaryNewPage: true, isSummaryWithPageHeaderAndFooter: true },
    ['pageHeader@0 1@20 pageFooter@80', 'pageHeader@0 summary@20 pageFooter@80'],
  ],
])('the summary with %j', async (options, pages) => {
  const bands = ['pageHeader', 'pageFooter', 'summary'].map(label);
  expect(await layout(x.report(options, x.numbers(1), detail, ...bands))).toEqual(pages);
});

test('a title may have its own page, and a column footer may float', async () => {
  const options = { isTitleNewPage: true, isFloatColumnFooter: true };
  const report = x.report(options, x.numbers(1), label('title'), detail, label('columnFooter'));
  expect(await layout(report)).toEqual(['title@0', '1@0 columnFooter@20']);
});

test.each([
  ['NoPages', []],
  ['BlankPage', ['']],
  ['AllSectionsNoDetail', ['title@0 0@20']],
  ['NoDataSection', ['noData@0']],
])('without rows, %s', async (whenNoDataType, pages) => {
  const bands = [label('title'), detail, x.line('summary', '$V{REPORT_COUNT}'), label('noData')];
  expect(await layout(x.report({ whenNoDataType }, x.numbers(0), ...bands))).toEqual(pages);
});

test.each([
  ['Vertical', ['H1@0 1@20 2@40 H2@110,0 3@110,20 4@110,40', 'H1@0 5@20']],
  ['Horizontal', ['H1@0 H2@110,0 1@20 2@110,20 3@40 4@110,40', 'H1@0 H2@110,0 5@20']],
])('columns in %s order', async (printOrder, pages) => {
  const options = {
    pageHeight: 60,
    columnCount: 2,
    columnWidth: 90,
    columnSpacing: 20,
    printOrder,
  };
  const header = x.line('columnHeader', '"H" + $V{COLUMN_NUMBER}');
  expect(await layout(x.report(options, x.numbers(5), header, detail))).toEqual(pages);
});

test("a band's condition sees the row counted", async () => {
  const when = x.code('printWhenExpression', '$V{REPORT_COUNT} % 2 == 0');
  const report = x.report({}, x.numbers(4), x.section('detail', 20, when, x.text('$F{n}')));
  expect(await layout(report)).toEqual(['2@0 4@20']);
});

test('a break moves what follows it to the next page, unless it is at the top', async () => {
  const elements = [x.element('break', { height: 1 }), x.text('$F{n}', { y: 1 })];
  expect(await layout(x.report({}, x.numbers(2), x.section('detail', 21, ...elements)))).toEqual([
    '1@1',
    '2@0',
  ]);
});

test('without pagination a report is one long page, which is cut only for its size', async () => {
  const bands = [label('pageHeader'), detail, x.line('pageFooter', '"p" + $V{PAGE_NUMBER}')];
  const report = (rows: number) =>
    x.report({ isIgnorePagination: true }, x.numbers(rows), ...bands);
  expect(await fill(report(8))).toMatchObject([{ height: 200 }]);
  const all = Array.from({ length: 800 }, (_, index) => String(index + 1));
  expect(await texts(report(800))).toEqual(['pageHeader', ...all, 'p1']);
});

describe('groups', () => {
  /** The rows are grouped in threes. */
  const grouped = (rows: number, options: object, page = {}, ...more: string[]) =>
    layout(
      x.report(
        page,
        x.numbers(rows),
        x.group(
          'g',
          '($F{n} - 1) / 3',
          options,
          x.line('groupHeader', '"H" + $F{n}'),
          x.line('groupFooter', '"F" + $F{n}'),
        ),
        detail,
        ...more,
      ),
    );
  const tall = { pageHeight: 140 };

  test('a footer is about the last row of its group', async () => {
    expect(await grouped(5, {}, tall)).toEqual([
      'H1@0 1@20 2@40 3@60 F3@80 H4@100 4@120',
      '5@0 F5@20',
    ]);
  });

  test('a header can be printed again', async () => {
    expect((await grouped(5, { isReprintHeaderOnEachPage: true }, tall))[1]).toBe(
      'H5@0 5@20 F5@40',
    );
  });

  test.each([
    { isStartNewPage: true },
    { keepTogether: true },
    { minHeightToStartNewPage: 60 },
    { minDetailsToStartFromTop: 2 },
  ])('%j moves the group to the next page', async (options) => {
    expect(await grouped(5, options, tall)).toEqual([
      'H1@0 1@20 2@40 3@60 F3@80',
      'H4@0 4@20 5@40 F5@60',
    ]);
  });

  test('a group that fits on no page is kept together no further than one move', async () => {
    expect(await grouped(6, { keepTogether: true }, { pageHeight: 80 })).toEqual([
      'H1@0 1@20 2@40 3@60',
      'F3@0',
      'H4@0 4@20 5@40 6@60',
      'F6@0',
    ]);
  });

  test('a footer can take the last row along, or go to the bottom', async () => {
    expect(await grouped(3, { preventOrphanFooter: true }, { pageHeight: 80 })).toEqual([
      'H1@0 1@20 2@40',
      '3@0 F3@20',
    ]);
    expect(await grouped(1, { footerPosition: 'StackAtBottom' })).toEqual(['H1@0 1@20 F1@80']);
  });

  test('each group can number its own pages', async () => {
    const late = { x: 100, evaluationTime: 'Group', evaluationGroup: 'g' };
    const footer = x.section(
      'pageFooter',
      20,
      x.text('$V{PAGE_NUMBER}'),
      x.text('$V{PAGE_NUMBER}', late),
    );
    expect(await grouped(4, { isResetPageNumber: true }, {}, footer)).toEqual([
      'H1@0 1@20 2@40 3@60 1@80 2@100,80',
      'F3@0 2@80 2@100,80',
      'H4@0 4@20 F4@40 1@80 1@100,80',
    ]);
  });
});

describe('limits', () => {
  test('a report may have only so many pages', async () => {
    const report = x.report({}, x.numbers(11), detail);
    expect(await fill(report, { limits: { pages: 3 } })).toHaveLength(3);
    await expect(fill(report, { limits: { pages: 2 } })).rejects.toThrow('the limit of 2 pages');
  });

  test('a band that fits on no page is named', async () => {
    const header = x.line('pageHeader', '"a\\nb\\nc\\nd\\ne\\nf\\ng\\nh"', {
      textAdjust: 'StretchHeight',
    });
    await expect(fill(x.report({}, x.numbers(1), header, detail))).rejects.toMatchObject({
      message: 'This band does not fit on any page.',
      place: { line: 4 },
    });
  });

  test('a fill that never waits for the database lets other work run, which can abort it', async () => {
    const controller = new AbortController();
    const endless = x.code('dataSourceExpression', 'new JREmptyDataSource(2000000000)');
    const main = x.report(
      { whenNoDataType: 'AllSectionsNoDetail' },
      x.section('title', 20, x.subreport('sub', {}, endless)),
    );
    const readFile = async (path: string) => {
      if (path.endsWith('main.jrxml')) return Buffer.from(main);
      setTimeout(() => controller.abort(new Error('Gone')));
      return Buffer.from(x.report({}));
    };
    await expect(fill(main, { readFile, signal: controller.signal })).rejects.toThrow('Gone');
  });
});
