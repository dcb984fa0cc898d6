import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { htmlDocument, htmlFragment } from '../../../src/reports/output/index.ts';
import { contentSecurityPolicy } from '../../../src/server/security-headers.ts';
import { openPage } from '../../support/browser.ts';
import { collect, image, page, png, text } from './pages.ts';

const markup = '</text><b>"&amp;';
const pages = [
  page(image(png(), 0, 0), text(markup, 30, 60, { link: 'https://example.com/?a="b"' })),
  page(image(png(), 0, 0), text('Two', 0, 0, { link: 'javascript:alert(1)' })),
];

test("a fragment shows under the app's policy, with text as text and in its place", async () => {
  const html = await collect(htmlFragment(pages, { firstPage: 4 }));
  const server = createServer((_, response) => {
    response.setHeader('content-security-policy', contentSecurityPolicy());
    response.setHeader('content-type', 'text/html').end(html);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const browser = await openPage(`http://127.0.0.1:${server.address().port}`);
  await browser.goto('/');

  const first = browser.getByRole('group', { name: 'Page 4' }).locator('text');
  expect(await first.textContent()).toBe(markup);
  const { x, width } = await first.evaluate((element) => {
    const { x, width } = element.getBBox();
    return { x, width };
  });
  expect(Math.abs(x - 30)).toBeLessThan(1.5);
  expect(Math.abs(width - pages[0].elements[1].lines[0].runs[0].width)).toBeLessThan(1.5);
  expect(await browser.locator('a').getAttribute('href')).toBe('https://example.com/?a=%22b%22');
  expect([await browser.locator('image').count(), await browser.locator('use').count()]).toEqual([
    1, 2,
  ]);
});

test('a whole document has its title as text', async () => {
  const html = String(await collect(htmlDocument(pages, { title: '</title>', locale: 'en_ZA' })));
  expect(html).toContain('<title>&#60;/title&#62;</title>');
  expect(html).toContain('<html lang="en-ZA">');
  expect(html.match(/aria-label="Page \d"/g)).toHaveLength(2);
});
