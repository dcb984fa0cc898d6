/**
 * Carries what is entered while a request is under way over to the content that its reply brings.
 * If the input has gone, or now stands for something else, the user is told.
 */
import type { HtmxResponseInfo } from 'htmx.org';
import { addNotice } from './elements.ts';

type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

interface Entry {
  readonly control: Control;
  /** What it held when the request was sent. */
  readonly sent: string;
  readonly hasFocus: boolean;
  /** Whether it followed a choice that has yet to be sent, and so may be meant for the chosen record. */
  readonly followsChoice: boolean;
}

const submitsOnChange = (control: EventTarget | null) =>
  control instanceof HTMLSelectElement && control.hasAttribute('hx-post');

function stateOf(control: Control): string {
  const isTicked = control.type === 'checkbox' || control.type === 'radio';
  return isTicked ? String(control.matches(':checked')) : control.value;
}

/** The function that is returned gives the controls that the user has changed since. */
function watchEntries(xhr: XMLHttpRequest): () => Entry[] {
  const controls = [...document.querySelectorAll<Control>('input, textarea, select')];
  const atStart = controls.map((control) => ({ control, sent: stateOf(control) }));
  const touched = new Set<EventTarget | null>();
  const afterChoice = new Set<EventTarget | null>();
  let hasChosen = false;
  const noteInput = ({ target }: Event) => {
    if (submitsOnChange(target)) hasChosen = true;
    else if (hasChosen) afterChoice.add(target);
  };
  const watch = new AbortController();
  const options = { capture: true, signal: watch.signal };
  for (const type of ['input', 'change'])
    document.addEventListener(type, ({ target }) => touched.add(target), options);
  document.addEventListener('input', noteInput, options);
  xhr.addEventListener('loadend', () => watch.abort());
  return () =>
    atStart
      .filter(({ control, sent }) => touched.has(control) && stateOf(control) !== sent)
      .map((entry) => ({
        ...entry,
        hasFocus: entry.control === document.activeElement,
        followsChoice: afterChoice.has(entry.control),
      }));
}

/** It must be for the same object, and the app must have left its value as it was sent. */
function canTake(next: Control, { control, sent }: Entry): boolean {
  if (next.type !== control.type || next.disabled || next.closest('.combobox')) return false;
  if (next.dataset.subject !== control.dataset.subject || stateOf(next) !== sent) return false;
  return (
    !(next instanceof HTMLSelectElement) ||
    [...next.options].some(({ value }) => value === control.value)
  );
}

function copy({ control, hasFocus }: Entry, next: Control): void {
  if (control instanceof HTMLInputElement && next instanceof HTMLInputElement) {
    next.checked = control.checked;
    next.files = control.files;
  }
  if (next.type !== 'file') next.value = control.value;
  if (!hasFocus) return;
  next.focus();
  if (control instanceof HTMLSelectElement || next instanceof HTMLSelectElement) return;
  const { selectionStart, selectionEnd, selectionDirection } = control;
  if (selectionStart !== null)
    next.setSelectionRange(selectionStart, selectionEnd, selectionDirection ?? undefined);
}

function carryOver(entry: Entry, isNewView: boolean): boolean {
  const next = document.getElementById(entry.control.id) as Control | null;
  if (!next || isNewView || entry.followsChoice || !canTake(next, entry)) {
    // The rest of a number must not be taken for the whole of it.
    if (entry.hasFocus) next?.blur();
    return false;
  }
  copy(entry, next);
  // A select that submits could not do so during the request, which has yet to end.
  if (next instanceof HTMLSelectElement)
    setTimeout(() => next.dispatchEvent(new Event('change', { bubbles: true })));
  return true;
}

export function keepTypingAhead(): void {
  const watches = new WeakMap<XMLHttpRequest, () => Entry[]>();
  const xhrOf = (event: Event) => (event as CustomEvent<HtmxResponseInfo>).detail.xhr;
  let entries: Entry[] = [];
  /** The reply to a choice that is sent late replaces the page, and the notice with it. */
  let repeatsNotice = false;
  document.addEventListener('htmx:beforeSend', (event) => {
    watches.set(xhrOf(event), watchEntries(xhrOf(event)));
  });
  document.addEventListener('htmx:beforeSwap', (event) => {
    entries = watches.get(xhrOf(event))?.() ?? [];
  });
  document.addEventListener('htmx:afterSettle', ({ target }) => {
    const isNewView = target === document.body && document.querySelector('[data-arrived]') !== null;
    const replaced = entries.splice(0).filter(({ control }) => !control.isConnected);
    const kept = replaced.filter((entry) => carryOver(entry, isNewView));
    const hasLost = kept.length < replaced.length || (repeatsNotice && target === document.body);
    if (hasLost) addNotice('not_kept');
    if (target === document.body)
      repeatsNotice = hasLost && kept.some(({ control }) => submitsOnChange(control));
  });
}
