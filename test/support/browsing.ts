import type { BrowserContextOptions, Page } from 'playwright-core';
import { expect } from 'vitest';
import { desktop, openPage } from './browser.ts';
import type { TestServer } from './server.ts';
import { addUser, visitor } from './users.ts';

/** Signs in a new user, and gives a function that opens one of their views in a browser. */
export async function signedIn(server: TestServer, role: string) {
  const user = visitor(server.url);
  await user.signIn(await addUser(server, role));
  const cookies = [...user.cookies].map(([name, value]) => ({ name, value, url: server.url }));
  return async (view: string, options: BrowserContextOptions = desktop) => {
    const page = await openPage(server.url, options);
    await page.context().addCookies(cookies);
    await page.goto(`/view/${view}`);
    if (options.javaScriptEnabled !== false) await scriptsStarted(page);
    return page;
  };
}

/** A page counts as loaded while the scripts and styles of its widgets are still on their way. */
export async function scriptsStarted(page: Page): Promise<void> {
  await page.evaluate(`(async () => {
    const turn = () => new Promise((next) => setTimeout(next));
    const all = (selector) => [...document.querySelectorAll(selector)];
    await turn();
    await Promise.all(all('[data-script]').map(({ dataset }) => import(dataset.script)));
    while (all('link[rel=stylesheet]').some(({ sheet }) => !sheet)) await turn();
    await turn();
  })()`);
}

export const press = (page: Page, name: string) =>
  page.getByRole('button', { name, exact: true }).click();
export const see = (page: Page, text: string) => page.getByText(text).first().waitFor();
export const field = (page: Page, label: string) => page.getByLabel(label, { exact: true });

export const eventually = (read: () => Promise<unknown>) => expect.poll(read);

/** Waits for the requests that htmx has under way, and for the widgets that they have brought. */
export async function settled(page: Page): Promise<void> {
  await page.locator('.htmx-request').first().waitFor({ state: 'detached' });
  await scriptsStarted(page);
}
