import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fill, layout, texts } from '../fill.ts';
import * as x from '../jrxml.ts';

const stretches = { textAdjust: 'StretchHeight' };
const floats = { positionType: 'Float' };
/** A line of the default font is 11.5 high. */
const lines = (count: number) => `"${Array.from({ length: count }, (_, n) => n + 1).join('\\n')}"`;
const one = (band: number | object, ...elements: string[]) =>
  x.report({}, x.numbers(1), x.section('detail', band, ...elements));
const elementsOf = async (report: string, options?) => (await fill(report, options))[0].elements;

describe('stretching', () => {
  test('pushes down what floats below, and stretches what follows the band', async () => {
    const report = one(
      40,
      x.text(lines(4), stretches),
      x.text('"floats"', { y: 20, ...floats }),
      x.text('"beside"', { x: 100, y: 20, ...floats }),
      x.element('rectangle', { height: 40, stretchType: 'ContainerHeight' }),
      x.element('line', { y: 39, height: 1, positionType: 'FixRelativeToBottom' }),
    );
    const places = (await elementsOf(report)).map(({ y, height }) => `${y}+${height}`);
    expect(places).toEqual(['0+46', '46+20', '20+20', '0+66', '65+1']);
  });

  test('of an element group counts only its members', async () => {
    const follows = x.text('"a"', { stretchType: 'ElementGroupHeight' });
    const report = one(
      20,
      x.text(lines(5), stretches),
      x.tag('elementGroup', {}, x.text(lines(3), stretches), follows),
    );
    expect((await elementsOf(report)).map(({ height }) => height)).toEqual([58, 35, 35]);
  });

  test('carries text and its frame over pages, with what is to be printed again', async () => {
    const box = '<box><pen lineWidth="1"/></box>';
    const report = one(
      40,
      x.element('frame', {}, box, x.text(lines(10), stretches)),
      x.text('"again"', { x: 100, isPrintWhenDetailOverflows: true }),
      x.text('"end"', { y: 20, ...floats }),
    );
    expect(await layout(report)).toEqual([
      '[frame]@0 1/2/3/4/5/6/7/8@0 again@100,0',
      '[frame]@0 9/10@0 again@100,0 end@23',
    ]);
    const borders = (await fill(report)).map(({ elements }) => elements[0].box.borders);
    expect(borders).toMatchObject([
      { top: { width: 1 }, bottom: undefined },
      { top: undefined, bottom: { width: 1 } },
    ]);
  });

  test.each([
    ['Stretch', ['title@0', 'a@0 b@20']],
    ['Immediate', ['title@0 a@70', 'b@0']],
  ])('a band that splits by %s', async (splitType, pages) => {
    const detail = x.section(
      'detail',
      { height: 40, splitType },
      x.text('"a"'),
      x.text('"b"', { y: 20 }),
    );
    expect(
      await layout(x.report({}, x.numbers(1), x.section('title', 70, x.text('"title"')), detail)),
    ).toEqual(pages);
  });

  test('loses no word, and keeps each inside its field and page', async () => {
    const words = fc.array(fc.stringMatching(/^[a-zé😀-]{1,25}[ \n]$/u), {
      minLength: 1,
      maxLength: 60,
      size: 'max',
    });
    const size = fc.record({
      width: fc.integer({ min: 15, max: 200 }),
      height: fc.integer({ min: 1, max: 20 }),
    });
    const splitType = fc.constantFrom('Stretch', 'Prevent', 'Immediate');
    await fc.assert(
      fc.asyncProperty(
        words,
        size,
        splitType,
        fc.boolean(),
        async (all, size, splitType, isFramed) => {
          const own = x.text('$P{p}', { ...size, ...stretches });
          const elements = [
            isFramed ? x.element('frame', {}, own) : own,
            x.text('"."', { y: 20, ...floats }),
          ];
          const detail = x.section('detail', { height: 40, splitType }, ...elements);
          const pages = await fill(x.report({}, x.parameter('p'), x.numbers(2), detail), {
            typed: { p: all.join('') },
          });
          let seen = '';
          for (const { y, height, width, lines } of pages.flatMap(({ elements }) => elements)) {
            expect(y + height).toBeLessThanOrEqual(100);
            for (const run of lines.flatMap(({ runs }) => runs)) {
              expect(run.x + run.width).toBeLessThanOrEqual(width + 0.001);
              seen += run.text;
            }
          }
          expect(seen.replace(/\s/g, '')).toBe(`${all.join('')}.`.replace(/\s/g, '').repeat(2));
        },
      ),
      { seed: 1, numRuns: 60 },
    );
  });
});

test('a blank line is removed unless something else is on it', async () => {
  const blank = { isRemoveLineWhenBlank: true, isBlankWhenNull: true };
  const elements = [
    x.text('null', blank),
    x.text('"x"', { x: 100, when: '$F{n} == 2', ...blank }),
    x.text('$F{n}', { y: 20 }),
  ];
  expect(await layout(x.report({}, x.numbers(3), x.section('detail', 40, ...elements)))).toEqual([
    '1@0 x@100,20 2@40 3@60',
  ]);
});

test('a repeated value is left out, but may show at the top of a page', async () => {
  const options = { isPrintRepeatedValues: false, isPrintInFirstWholeBand: true };
  expect(await layout(x.report({}, x.numbers(7), x.line('detail', '$F{n} / 4', options)))).toEqual([
    '0@0 1@60',
    '1@0',
  ]);
});

test('styles inherit, the first condition that holds wins, and the element has the last word', async () => {
  const when = (test: string, style: string) =>
    x.tag('conditionalStyle', {}, x.code('conditionExpression', test), `<style ${style}/>`);
  const report = x.report(
    {},
    x.code('template', '"house.jrtx"'),
    '<style name="Base" isDefault="true" fontSize="8"/>',
    x.tag(
      'style',
      { name: 'Row', style: 'House', forecolor: 'red' },
      '<box><pen lineColor="#00F"/></box>',
      when('$F{n} == 2', 'mode="Opaque" backcolor="#EEEEEE"'),
      when('$F{n} > 1', 'backcolor="#111111" isBold="true"'),
    ),
    x.numbers(2),
    x.section(
      'detail',
      20,
      x.text(
        '1',
        { style: 'Row', forecolor: '#008000' },
        '<box leftPadding="5"><topPen lineWidth="0"/></box>',
      ),
    ),
  );
  const house =
    '<style name="House" fontName="Serif"><box padding="2"><pen lineWidth="1"/></box></style>';
  const [first, second] = await elementsOf(report, {
    files: { 'reports/house.jrtx': x.tag('jasperTemplate', {}, house) },
  });
  expect(first).toMatchObject({
    background: undefined,
    style: { color: '#008000', font: { family: 'Serif', size: 8, bold: false } },
    box: {
      padding: { left: 5, top: 2 },
      borders: { top: undefined, left: { width: 1, color: '#0000ff' } },
    },
  });
  expect(second).toMatchObject({ background: '#eeeeee', style: { font: { bold: true } } });
});

describe('text', () => {
  const typeset = async (expression: string, element: string, attributes = {}) =>
    (await elementsOf(one(60, x.text(expression, attributes, element))))[0];

  test('is aligned and justified inside its padding', async () => {
    const aligned = (alignment: string) =>
      typeset(
        '"one two three four five six seven"',
        `<box padding="5"/><textElement textAlignment="${alignment}"/>`,
        { height: 60 },
      );
    const rightEdges = ({ lines }) => lines.map(({ runs: [run] }) => Math.round(run.x + run.width));
    expect(rightEdges(await aligned('Right'))).toEqual([90, 90]);
    expect(rightEdges(await aligned('Justified'))).toEqual([
      90,
      rightEdges(await aligned('Left'))[1],
    ]);
  });

  test('that does not fit is cut at a line, shows its first line always, or shrinks', async () => {
    expect(
      await layout(one(30, x.text(lines(3), { height: 30 }), x.text('"low"', { height: 5 }))),
    ).toEqual(['1/2@0 low@0']);
    const { lines: shrunk } = await typeset(lines(3), '', { textAdjust: 'ScaleFont' });
    expect(shrunk.map(({ runs }) => runs[0].style.font.size)).toEqual([5.5, 5.5, 5.5]);
  });

  test('with markup shows no tags', async () => {
    const html = '"<p>A &amp; <b>b<br>c</b></p><script>x()</script><ol><li>d</ol> 1 < 2 <blink>e"';
    const element = await typeset(html, '<textElement markup="html"/>', { height: 60 });
    expect(element.text).toBe('A & b\nc\n1. d\n1 < 2 e');
    expect(element.lines[0].runs.map(({ text, style }) => [text, style.font.bold])).toEqual([
      ['A & ', false],
      ['b', true],
    ]);
    const styled = await typeset(
      `"<style forecolor='red' size='7'>a</style>"`,
      '<textElement markup="styled"/>',
    );
    expect(styled.lines[0].runs).toMatchObject([
      { text: 'a', style: { color: '#ff0000', font: { size: 7 } } },
    ]);
    expect((await typeset('"<b>a</b>"', '')).text).toBe('<b>a</b>');
  });

  test('links only to the web and to e-mail', async () => {
    const link = async (address: string) =>
      (
        await typeset('1', x.code('hyperlinkReferenceExpression', `"${address}"`), {
          hyperlinkType: 'Reference',
        })
      ).link;
    expect(await link('https://example.org/a')).toBe('https://example.org/a');
    expect(await link('javascript:print()')).toBeUndefined();
  });
});

describe('images', () => {
  /** The header of a PNG that is 40 wide and 10 high. */
  const png = Buffer.from('89504e470d0a1a0a0000000d49484452000000280000000a0802000000', 'hex');
  const image = (expression: string, attributes = {}) =>
    x.element('image', attributes, x.code('imageExpression', expression));
  const files = { 'reports/logo.png': png, 'shared/logo.png': png };

  test.each([
    [{}, { x: 0, y: 0, width: 80, height: 20 }],
    [{ hAlign: 'Right' }, { x: 20, y: 0, width: 80, height: 20 }],
    [{ scaleImage: 'FillFrame' }, { x: 0, y: 0, width: 100, height: 20 }],
    [
      { scaleImage: 'Clip', vAlign: 'Bottom' },
      { x: 0, y: 10, width: 40, height: 10 },
    ],
  ])('are scaled by %j', async (attributes, drawn) => {
    expect(await elementsOf(one(20, image('"logo.png"', attributes)), { files })).toMatchObject([
      { drawn },
    ]);
  });

  test('come from a bytea column too', async () => {
    const rows =
      x.query(`select '\\x${png.toString('hex')}'::bytea v`) + x.field('v', 'java.io.InputStream');
    const [{ picture }] = await elementsOf(
      x.report({}, rows, x.section('detail', 20, image('$F{v}'))),
    );
    expect(picture).toMatchObject({ format: 'png', width: 40, height: 10 });
  });

  test('are read only from the app, and by a typed name only from the folder of the report', async () => {
    const report = x.report(
      {},
      x.parameter('p'),
      x.numbers(1),
      x.section('detail', 20, image('$P{p}')),
    );
    expect(await texts(report, { files, trusted: { p: '../shared/logo.png' } })).toEqual([
      '[image]',
    ]);
    expect(await texts(report, { files, typed: { p: '/home/designer/logo.png' } })).toEqual([
      '[image]',
    ]);
    expect(await texts(report, { files, typed: { p: 'https://example.org/logo.png' } })).toEqual([
      '[gap]',
    ]);
    await expect(fill(report, { files, typed: { p: '../shared/logo.png' } })).rejects.toThrow(
      'There is no image',
    );
    const outside = { files: { '../logo.png': png }, trusted: { p: '../../logo.png' } };
    await expect(fill(report, outside)).rejects.toThrow('There is no image');
  });
});
