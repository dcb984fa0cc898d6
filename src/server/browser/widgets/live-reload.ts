/** Shows the page again after an edit, with what the user had typed, or shows the edit's errors. */
import type { WidgetScript } from '../widget-scripts.ts';

type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

let current: HTMLElement | undefined;
let events: EventSource | undefined;
let served: string | undefined;
let touched = new Map<string, Control>();
let inputsToRestore: typeof touched | undefined;

function reloadIfStale(): void {
  if (!current?.isConnected || served === undefined || served === current.dataset.version) return;
  inputsToRestore = touched;
  current.dispatchEvent(new CustomEvent('edited'));
}

function onMessage({ data }: MessageEvent<string>): void {
  const { version, errors } = JSON.parse(data) as { version: string; errors?: string };
  document.getElementById('broken-edit')?.remove();
  if (errors !== undefined) {
    document.body.insertAdjacentHTML('beforeend', errors);
    document.querySelector<HTMLDialogElement>('#broken-edit')?.showModal();
  }
  served = version;
  reloadIfStale();
}

/** A browser has only six connections to a host, so a hidden tab closes its own. */
function listen(): void {
  events?.close();
  if (document.hidden) return;
  events = new EventSource(current?.dataset.events ?? '');
  events.onmessage = onMessage;
}

function restoreInput(id: string, old: Control): void {
  const control = document.getElementById(id) as Control | null;
  if (control?.type !== old.type) return;
  touched.set(id, control);
  if (control instanceof HTMLInputElement && old instanceof HTMLInputElement) {
    control.checked = old.checked;
    control.files = old.files;
  }
  if (old.type !== 'file') control.value = old.value;
}

const liveReload: WidgetScript = (element) => {
  const isFirst = current === undefined;
  current = element;
  touched = new Map();
  inputsToRestore?.forEach((old, id) => restoreInput(id, old));
  inputsToRestore = undefined;
  if (isFirst) {
    document.addEventListener('input', ({ target }) => {
      if (target instanceof HTMLElement && target.id) touched.set(target.id, target as Control);
    });
    document.addEventListener('visibilitychange', listen);
    listen();
  } else if (served !== element.dataset.version) {
    // Either this page or the last event is out of date, and a new connection shows which.
    listen();
  }
  return undefined;
};

export default liveReload;
