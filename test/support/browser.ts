import type { AxeResults } from 'axe-core';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { BrowserContextOptions, Page } from 'playwright-core';
import { expect } from 'vitest';
import { borrowPage } from './browser-pages.ts';

export const desktop = { viewport: { width: 1280, height: 800 } };
export const phone = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

/**
 * A blank page with cookies of its own, which lasts until the end of the test. The test fails if a
 * script throws, or if the page breaks its content security policy.
 */
export function openPage(baseURL: string, options: BrowserContextOptions = desktop) {
  return borrowPage({ baseURL, ...options });
}

export async function signIn(
  page: Page,
  { mobile, password }: { mobile: string; password: string },
) {
  await page.goto('/account/sign-in');
  await page.getByLabel('Mobile number').fill(mobile);
  await page.getByLabel('Password', { exact: true }).fill(password);
  await Promise.all([
    page.waitForEvent('load'),
    page.getByRole('button', { name: 'Sign in' }).click(),
  ]);
}

const axeSource = readFileSync(
  createRequire(import.meta.url).resolve('axe-core/axe.min.js'),
  'utf8',
);

/** A finding has the impact of its rule, so the lesser rules need not be run. */
const findViolations = `axe.run({
  resultTypes: ['violations'],
  preload: false,
  iframes: false,
  rules: Object.fromEntries(axe._audit.rules
    .filter(({ impact }) => impact === 'minor' || impact === 'moderate')
    .map(({ id }) => [id, { enabled: false }])),
}).then(({ violations }) => violations)`;

/** Fails on any serious or critical finding of axe-core, and on a page wider than its window. */
export async function expectAccessible(page: Page) {
  if (!(await page.evaluate('"axe" in window'))) {
    // Unlike page.evaluate, this lets the browser use again what it compiled for an earlier page.
    const session = await page.context().newCDPSession(page);
    await session.send('Runtime.evaluate', { expression: axeSource });
    await session.detach();
  }
  const violations = await page.evaluate<AxeResults['violations']>(findViolations);
  const serious = violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`));
  expect(serious).toEqual([]);
  const width = await page.evaluate<number>('document.documentElement.scrollWidth');
  expect(width, 'the width of the page').toBeLessThanOrEqual(page.viewportSize()?.width ?? 0);
}
