import { onClick, within } from './elements.ts';

export function focusFirstError(content: Element): void {
  within(content, '[aria-invalid=true]')[0]?.focus();
}

function togglePassword(button: HTMLElement): void {
  const input = document.getElementById(button.dataset.reveals ?? '');
  if (!(input instanceof HTMLInputElement)) return;
  const reveal = input.type === 'password';
  input.type = reveal ? 'text' : 'password';
  button.setAttribute('aria-pressed', String(reveal));
}

/**
 * A quick server answers between the two clicks of a double click. The second would then press
 * whatever has come under the pointer, such as the next row's "Remove".
 */
function ignoreSecondClick(click: MouseEvent): void {
  const acting = '[type=submit]:not(.pager *), [data-accept]';
  if (click.detail !== 2 || !(click.target instanceof Element) || !click.target.closest(acting))
    return;
  click.preventDefault();
  click.stopPropagation();
}

export function watchForms(): void {
  addEventListener('click', ignoreSecondClick, { capture: true });
  onClick('[data-reveals]', togglePassword);

  // `data-once` marks a form that always leads to another page. If it were sent twice, the second
  // request could undo the first.
  document.addEventListener('submit', (event) => {
    const form = event.target;
    if (!(form instanceof HTMLFormElement) || !form.hasAttribute('data-once')) return;
    if (form.querySelector('.busy')) event.preventDefault();
    else event.submitter?.classList.add('busy');
  });
  addEventListener('pageshow', () => {
    for (const button of document.querySelectorAll('.busy')) button.classList.remove('busy');
  });
}
