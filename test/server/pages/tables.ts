/** Writes tables, and works their controls. */
import { expect } from 'vitest';
import type { Page } from '../../support/pages.ts';

export const column = (heading: string, paths: string, attributes = '', more = '') =>
  `<column heading="${heading}" ${attributes}>${paths
    .split(' ')
    .map((path) => `<attributeName>${path}</attributeName>`)
    .join('')}${more}</column>`;

export const cells = (shown: Page, heading: string) =>
  shown
    .all('td')
    .filter((td) => td['data-label'] === heading)
    .map(({ text }) => text);

export const pressLabelled = (shown: Page, label: string) => {
  const { name, value } = shown.all('button').find((button) => button['aria-label'] === label)!;
  return shown.post({ [name]: value });
};

/** Sends one of the table's own forms, with fields by their labels. */
export function send(shown: Page, form: string, entries: Record<string, string>) {
  const { content } = shown.all('form').find((each) => each.class === `table-${form}`)!;
  const token = /name="_do" value="([^"]*)"/.exec(content)![1];
  const controls = [...shown.all('input'), ...shown.all('select')];
  const fields = Object.entries(entries).map(([label, value]) => {
    const id = shown.all('label').find(({ text }) => text === label)!.for;
    return [controls.find((control) => control.id === id)!.name, value];
  });
  return shown.post({ _do: token, ...Object.fromEntries(fields) });
}

export async function download(shown: Page) {
  const { html, headers } = await shown.browser.get(shown.find('a', 'Download CSV').href);
  expect(headers.get('referrer-policy')).toBe('same-origin');
  return html;
}
