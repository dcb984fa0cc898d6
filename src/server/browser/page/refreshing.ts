/** A timed refresh waits while it would take something from under the user's hands. */
function holdRefresh(event: Event): void {
  const { requestConfig } = (event as CustomEvent<{ requestConfig: { elt: HTMLElement } }>).detail;
  const widget = document.getElementById(requestConfig.elt.dataset.refreshes ?? '');
  if (!widget) return;
  const fields = [
    ...widget.querySelectorAll<HTMLInputElement>(
      ':is(input, textarea):not([hx-preserve], [hx-preserve] *)',
    ),
  ];
  const isBusy =
    fields.some(
      (field) => !['checkbox', 'radio'].includes(field.type) && field.value !== field.defaultValue,
    ) ||
    widget.querySelector('select:focus, .dropdown[open], .leaflet-popup') !== null ||
    document.querySelector('dialog[open]') !== null;
  if (isBusy || document.hidden) event.preventDefault();
}

export function watchRefreshes(): void {
  document.addEventListener('htmx:beforeRequest', holdRefresh);
  document.addEventListener('htmx:beforeSwap', holdRefresh);
}
