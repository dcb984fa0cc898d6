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
    return page;
  };
}

export const press = (page: Page, name: string) =>
  page.getByRole('button', { name, exact: true }).click();
export const see = (page: Page, text: string) => page.getByText(text).first().waitFor();
export const field = (page: Page, label: string) => page.getByLabel(label, { exact: true });

export const eventually = (read: () => Promise<unknown>) => expect.poll(read, { timeout: 30_000 });

/** Until htmx has settled a new page, its forms are plain ones. */
export const settled = (page: Page) =>
  page.locator('.htmx-request, .htmx-added, .htmx-settling').first().waitFor({ state: 'detached' });
