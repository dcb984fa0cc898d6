import { onClick } from './elements.ts';

let confirmed: HTMLElement | undefined;

/** Cancels the click, and repeats it if the user confirms. */
function askForConfirmation(control: HTMLElement, click: MouseEvent): void {
  const dialog = document.querySelector<HTMLDialogElement>('#confirmation');
  const title = dialog?.querySelector('h2');
  const body = dialog?.querySelector('p');
  const accept = dialog?.querySelector<HTMLElement>('[data-accept]');
  if (control === confirmed || !dialog || !title || !body || !accept) return;
  click.preventDefault();
  click.stopPropagation();

  title.dataset.usual ??= title.textContent;
  title.textContent = control.dataset.confirmTitle ?? title.dataset.usual;
  body.textContent = control.dataset.confirm ?? '';
  accept.onclick = () => {
    dialog.close();
    confirmed = control;
    control.click();
    confirmed = undefined;
  };
  dialog.showModal();
}

export function watchDialogs(): void {
  onClick('[data-confirm]', askForConfirmation, { capture: true });
  onClick('[data-dismiss]', (button) => {
    const holder = button.closest('dialog, .notice');
    if (holder instanceof HTMLDialogElement) holder.close();
    else holder?.remove();
  });
}
