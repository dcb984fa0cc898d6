/**
 * A page takes one press, so another that comes before the reply is not sent. The user is told, unless
 * it only repeated the first, as a double click does.
 */
import type { HtmxResponseInfo } from 'htmx.org';
import { addNotice } from './elements.ts';
import { submitterOf } from './focus-and-scroll.ts';

const postsPage = (element: EventTarget | null) =>
  element instanceof Element && element.matches('[hx-sync="body:drop"]');

export function reportIgnoredPresses(): void {
  let wasIgnored = false;
  document.addEventListener('htmx:beforeSend', (event) => {
    const { xhr, requestConfig } = (event as CustomEvent<HtmxResponseInfo>).detail;
    if (!postsPage(requestConfig.elt)) return;
    const pressed = submitterOf(event);
    let hasEntered = false;
    wasIgnored = false;

    const watch = new AbortController();
    const options = { capture: true, signal: watch.signal };
    const notePress = ({ target, submitter }: SubmitEvent) => {
      if (postsPage(target) && (hasEntered || submitter !== pressed)) wasIgnored = true;
    };
    document.addEventListener('input', () => (hasEntered = true), options);
    document.addEventListener('submit', notePress, options);
    xhr.addEventListener('loadend', () => watch.abort());
  });
  document.addEventListener('htmx:afterSettle', ({ target }) => {
    if (target !== document.body) return;
    if (wasIgnored) addNotice('not_pressed');
    wasIgnored = false;
  });
}
