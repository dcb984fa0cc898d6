/** A timed refresh is skipped while it would replace something that the user is working with. */
function skipRefreshIfBusy(event: Event): void {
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
  document.addEventListener('htmx:beforeRequest', skipRefreshIfBusy);
  document.addEventListener('htmx:beforeSwap', skipRefreshIfBusy);
}
