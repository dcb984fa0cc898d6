/** Lends pages to tests. A new browser context costs more than most tests do, so a file's tests take turns. */
import { type Browser, type BrowserContextOptions, chromium } from 'playwright-core';
import { expect, onTestFinished, vi } from 'vitest';
import { findChromium, flags } from './chromium.ts';
import { afterFile } from './clean-up.ts';

/** One for all the files of a worker. Playwright closes it when the process ends. */
let launching: Promise<Browser> | undefined;

async function newTab(options: BrowserContextOptions) {
  const browser = await (launching ??= chromium.launch({ ...findChromium(), args: flags }));
  const context = await browser.newContext({ reducedMotion: 'reduce', ...options });
  context.setDefaultTimeout(60_000);
  const faults: string[] = [];
  context.on('weberror', (error) => faults.push(error.error().message));
  context.on('console', (message) => {
    if (message.text().includes('Content Security Policy')) faults.push(message.text());
  });
  const page = await context.newPage();
  const session = await context.newCDPSession(page);
  const lastingChanges = [
    vi.spyOn(context.clock, 'install'),
    vi.spyOn(context, 'addInitScript'),
    vi.spyOn(context, 'route'),
    vi.spyOn(context, 'setOffline'),
    vi.spyOn(page, 'addInitScript'),
    vi.spyOn(page, 'emulateMedia'),
    vi.spyOn(page, 'route'),
    vi.spyOn(page, 'setViewportSize'),
  ];

  /** Makes the page as it was when new, but for its caches. False if that cannot be done. */
  async function reset(): Promise<boolean> {
    const isChanged = lastingChanges.some(({ mock }) => mock.calls.length > 0);
    if (isChanged || page.isClosed() || context.pages().length > 1) return false;
    await session.send('Runtime.evaluate', {
      expression: 'sessionStorage.clear(); localStorage.clear()',
    });
    await page.goto('about:blank');
    await Promise.all([
      session.send('Page.resetNavigationHistory'),
      context.clearCookies(),
      context.clearPermissions(),
      page.mouse.move(-1, -1),
    ]);
    return true;
  }

  return { page, faults, reset };
}

type Tab = Awaited<ReturnType<typeof newTab>>;

/** The tabs that no test has, by their options. */
const idle = new Map<string, Tab[]>();

async function closeIdle() {
  const tabs = [...idle.values()].flat();
  idle.clear();
  for (const { page } of tabs) await page.context().close();
}

/** Gives a page until the end of the test, which fails if the page has had a fault. */
export async function borrowPage(options: BrowserContextOptions) {
  if (idle.size === 0) afterFile(closeIdle);
  const key = JSON.stringify(options);
  const tabs = idle.get(key) ?? [];
  idle.set(key, tabs);
  const tab = tabs.pop() ?? (await newTab(options));
  onTestFinished(async ({ task }) => {
    const isClean = task.result?.state !== 'fail' && (await tab.reset().catch(() => false));
    if (isClean) tabs.push(tab);
    else await tab.page.context().close();
    expect(tab.faults.splice(0)).toEqual([]);
  });
  return tab.page;
}
