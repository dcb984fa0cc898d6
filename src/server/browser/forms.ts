import { onClick, within } from './elements.ts';

export function focusFirstError(content: Element): void {
  within(content, '[aria-invalid=true]')[0]?.focus();
  // The details of an error are above the view, and not over it.
  within(content, '.toasts')
    .find((toasts) => getComputedStyle(toasts).position === 'static')
    ?.scrollIntoView({ block: 'nearest' });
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

/**
 * Enter in a field clicks the form's hidden default button. A view can have several forms in one, so
 * the click goes instead to the first default button after the field, or else to the last of all.
 */
function pressOwnDefault(click: MouseEvent): void {
  if (!(click.target instanceof Element) || !click.target.matches('#page-inputs > button')) return;
  const buttons = [...document.querySelectorAll<HTMLElement>('[data-default]')];
  const follows = (button: Node) =>
    (document.activeElement?.compareDocumentPosition(button) ?? 0) &
    Node.DOCUMENT_POSITION_FOLLOWING;
  const own = buttons.find(follows) ?? buttons.at(-1);
  if (!own) return;
  click.preventDefault();
  click.stopPropagation();
  own.click();
}

export function watchForms(): void {
  addEventListener('click', pressOwnDefault, { capture: true });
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
