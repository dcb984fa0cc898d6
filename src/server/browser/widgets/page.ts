/** Keeps the user's place as htmx replaces one page with the next. */
import { onClick } from '../elements.ts';
import type { WidgetScript } from '../widget-scripts.ts';

const menuOf = () => document.querySelector('#side-menu .menu');

let isFirst = true;
let menuScroll = 0;

function printPart(button: HTMLElement): void {
  const part = document.getElementById(button.dataset.prints ?? '');
  const others = [...document.querySelectorAll('.widget, .page-header')].filter(
    (other) => !part?.contains(other) && !other.contains(part),
  );
  const hide = (hidden: boolean) => {
    for (const other of others) other.classList.toggle('unprinted', hidden);
  };
  hide(true);
  addEventListener('afterprint', () => hide(false), { once: true });
  print();
}

/** Says at once that a file is too large, and not after it has been sent. */
function checkSize({ target }: Event): void {
  if (!(target instanceof HTMLInputElement) || !target.dataset.mostBytes) return;
  const isTooLarge = (target.files?.[0]?.size ?? 0) > Number(target.dataset.mostBytes);
  target.setCustomValidity(isTooLarge ? (target.dataset.tooLarge ?? '') : '');
  if (!target.reportValidity()) target.value = '';
}

function startDownloads(): void {
  for (const link of document.querySelectorAll<HTMLElement>('a[data-starts]')) {
    link.removeAttribute('data-starts');
    link.click();
  }
}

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
    widget.querySelector('select:focus, .dropdown[open]') !== null ||
    document.querySelector('dialog[open]') !== null;
  if (isBusy || document.hidden) event.preventDefault();
}

function watchPages(): void {
  document.addEventListener('htmx:beforeRequest', holdRefresh);
  document.addEventListener('htmx:beforeSwap', holdRefresh);
  onClick('[data-prints]', printPart);
  document.addEventListener('change', checkSize);
  document.addEventListener('htmx:afterSettle', startDownloads);
  document.addEventListener('htmx:beforeSwap', () => (menuScroll = menuOf()?.scrollTop ?? 0));
  // A page from the browser's own cache has already been pressed.
  addEventListener('pageshow', ({ persisted }) => {
    if (persisted) location.reload();
  });
}

const page: WidgetScript = ({ dataset }) => {
  if (isFirst) {
    watchPages();
    history.replaceState(history.state, '', dataset.url);
  } else {
    menuOf()?.scrollTo(0, menuScroll);
    if ('arrived' in dataset) document.getElementById('content')?.focus({ preventScroll: true });
    if ('arrived' in dataset || dataset.scroll === 'top') scrollTo(0, 0);
  }
  isFirst = false;
  startDownloads();
  return undefined;
};

export default page;
