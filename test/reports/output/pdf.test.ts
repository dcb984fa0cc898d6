import { inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { pdfDocument } from '../../../src/reports/output/index.ts';
import { collect, image, page, png, text } from './pages.ts';

/** Finds each object through the file's own table, as a reader does. */
async function written(pages, options = {}) {
  const file = (await collect(pdfDocument(pages, { title: 'Año', ...options }))).toString('latin1');
  const table = file.slice(Number(/startxref\n(\d+)/.exec(file)[1]));
  const objects = Array.from(table.matchAll(/^(\d{10}) 00000 n/gm), ([, offset], at) => {
    const body = file.slice(Number(offset), file.indexOf('\nendobj', Number(offset)));
    expect(body).toMatch(new RegExp(`^${at + 1} 0 obj`));
    const [, head, data] = /^([^]*?)\nstream\n([^]*)\nendstream$/.exec(body) ?? [];
    if (!head?.includes('Flate')) return body;
    return `${head}\n${inflateSync(Buffer.from(data, 'latin1')).toString('latin1')}`;
  });
  return (sign) => objects.filter((object) => object.includes(sign));
}

const fromHex = (hex) => Buffer.from(hex, 'hex').swap16().toString('utf16le');

test('text can be copied, even a character that the font lacks, of which it warns', async () => {
  const warnings = [];
  const content = 'Ωμέγα (Жизнь) \\ 漢😀';
  const having = await written([page(text(content, 10, 20))], { warn: (it) => warnings.push(it) });
  const map = having('beginbfchar')[0].split('beginbfchar')[1];
  const codes = /1 0 0 -1 10 30 Tm \[<(\w+)>\]/.exec(having(' TJ ')[0])[1].match(/..../g);
  const copied = codes.map((code) => fromHex(new RegExp(`<${code}><(\\w+)>`).exec(map)[1]));
  expect(copied.join('')).toBe(content);
  expect(warnings).toEqual([expect.stringContaining('a box in place of 漢 😀.')]);
  expect(fromHex(/Title<feff(\w+)>/.exec(having('/Title')[0])[1])).toBe('Año');
});

test('text turned to the left starts at the bottom of its area', async () => {
  const having = await written([page(text('Up', 10, 20, { rotation: 'left', height: 50 }))]);
  expect(having(' TJ ')[0]).toContain('0 -1 -1 0 20 70 Tm');
});

test('an image is stored once, with its transparency', async () => {
  const having = await written([page(image(png(), 0, 0)), page(image(png(), 5, 5))]);
  expect(having(' Do')).toHaveLength(2);
  expect(having('DeviceRGB')).toEqual([expect.stringContaining('\n\xff\0\0\0\0\xff')]);
  expect(having('DeviceGray')).toEqual([expect.stringContaining('\n\xff\0')]);
});

test.each([
  ['png', png().subarray(0, 50)],
  ['png', png().fill(7, 43, 48)],
  ['jpeg', Buffer.from([0xff, 0xd8, 0xff, 0xe0, 0, 16])],
])('a damaged %s names its place', async (format, bytes) => {
  await expect(written([page(), page(image(bytes, 3, 4, format))])).rejects.toThrow(
    `Cannot read the ${format.toUpperCase()} image on page 2, at x=3 y=4`,
  );
});

test('only web and mail addresses become links', async () => {
  const links = ['https://example.com/', 'javascript:alert(1)', 'file:///report'];
  const having = await written([page(...links.map((link) => text('a', 0, 0, { link })))]);
  const found = Array.from(having('/Annots')[0].matchAll(/URI<(\w+)>/g), ([, hex]) => hex);
  expect(found).toEqual([Buffer.from(links[0]).toString('hex')]);
});

test('each page is given out before the next is asked for', async () => {
  let asked = 0;
  function* endless() {
    for (;;) yield page(text(String(++asked), 0, 0));
  }
  const chunks = pdfDocument(endless(), { title: '' });
  await chunks.next();
  await chunks.next();
  expect(asked).toBe(2);
});

test('a report with no pages gives one blank page', async () => {
  expect((await written([]))('/Type/Pages')[0]).toContain('/Count 1');
});
