import type { HtmxResponseInfo } from 'htmx.org';

/** Emptying a table's search box, as its clear button does, ends the search. */
function endEmptySearch({ target }: Event): void {
  if (!(target instanceof HTMLInputElement) || target.type !== 'search') return;
  if (target.value === '' && target.defaultValue !== '') target.form?.requestSubmit();
}

/** A browser sends a half-filled date as empty, which would silently bind null. */
function blockIncompleteDate(event: Event): void {
  const { elt, triggeringEvent } = (event as CustomEvent<HtmxResponseInfo>).detail.requestConfig;
  const cause: unknown = triggeringEvent;
  if (cause instanceof SubmitEvent && cause.submitter?.hasAttribute('formnovalidate')) return;
  const form = elt instanceof HTMLSelectElement ? elt.form : elt;
  if (!(form instanceof HTMLFormElement)) return;
  const unfinished = [...form.elements].find(
    (each): each is HTMLInputElement =>
      each instanceof HTMLInputElement && each.validity.badInput && each.offsetParent !== null,
  );
  if (unfinished?.reportValidity() === false) event.preventDefault();
}

export function watchInputs(): void {
  document.addEventListener('search', endEmptySearch, { capture: true });
  document.addEventListener('htmx:beforeRequest', blockIncompleteDate);
}
