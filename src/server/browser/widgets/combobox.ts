/** A select that searches as the user types. The hidden `<select>` still holds and sends the value. */
import { Results } from '../combobox/results.ts';
import { part } from '../elements.ts';
import type { WidgetScript } from '../widget-scripts.ts';

const steps: Readonly<Record<string, number>> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
};

const isTouch = () => matchMedia('(pointer: coarse)').matches;

const combobox: WidgetScript = (root) => {
  const select = part(root, 'select', HTMLSelectElement);
  const input = part(root, '[role=combobox]', HTMLInputElement);
  const popup = part(root, '.combobox-popup', HTMLElement);
  let isEdited = false;
  /** Whether Enter or Tab came before the results of what was typed. */
  let takesFirst = false;
  /** A press of a submit button that came before those results, and waits for them. */
  let heldSubmit: SubmitEvent | undefined;
  const results = new Results(root, input, select, () => {
    if (takesFirst && results.active) choose(results.active);
    else if (document.activeElement !== input) leave();
    takesFirst = false;
    const held = heldSubmit;
    heldSubmit = undefined;
    if (held) select.form?.requestSubmit(held.submitter);
  });
  const typed = () => (isEdited ? input.value.trim() : '');
  const isCurrent = () => !results.isAwaited && results.text === typed();
  const isUndecided = () => typed() !== '' && results.isAwaited;

  function setOpen(isOpen: boolean): void {
    popup.hidden = !isOpen;
    input.setAttribute('aria-expanded', String(isOpen));
  }

  function open(): void {
    const wasClosed = popup.hidden;
    setOpen(true);
    results.search(typed());
    // A phone's keyboard takes the lower half of the screen.
    if (wasClosed && isTouch()) root.scrollIntoView({ block: 'start' });
    else popup.scrollIntoView({ block: 'nearest' });
  }

  function close(): void {
    results.cancel();
    results.activate(undefined);
    setOpen(false);
    isEdited = takesFirst = false;
    input.value = select.value === '' ? '' : (select.selectedOptions[0]?.text ?? '');
  }

  function setValue(value: string, label: string): void {
    const isChange = value !== select.value;
    if (![...select.options].some((option) => option.value === value))
      select.add(new Option(label, value));
    select.value = value;
    close();
    if (isChange) select.dispatchEvent(new Event('change', { bubbles: true }));
  }

  function choose(option: HTMLElement): void {
    const { value } = option.dataset;
    if (value === undefined) results.showMore(option);
    else setValue(value, option.textContent);
  }

  /** Leaving keeps the old choice, unless the box was emptied or what was typed leaves no doubt. */
  function leave(): void {
    // The results decide, when they come.
    if (isUndecided()) return;
    const { options } = results;
    const named = options.filter(
      ({ textContent }) => textContent.toLowerCase() === typed().toLowerCase(),
    );
    const [only, other] = options.length === 1 ? options : named;
    if (isEdited && typed() === '') setValue('', '');
    else if (isEdited && isCurrent() && only && !other) choose(only);
    else close();
  }

  function onKey(event: KeyboardEvent): void {
    const { key, isComposing } = event;
    const step = steps[key];
    const { active } = results;
    if (isComposing || (popup.hidden && !key.startsWith('Arrow'))) return;
    if (key === 'Tab' && isUndecided()) takesFirst = results.text !== typed();
    if (key === 'Tab' && isEdited && isCurrent() && active?.dataset.value) choose(active);
    if (step === undefined && key !== 'Enter' && key !== 'Escape') return;
    event.preventDefault();
    if (popup.hidden) open();
    else if (step !== undefined) results.move(step);
    else if (key === 'Escape') close();
    else if (results.isAwaited) takesFirst = isEdited && results.text !== typed();
    else if (active && isCurrent()) choose(active);
    else if (!isEdited) close();
  }

  function holdSubmit(event: SubmitEvent): void {
    if (event.target !== select.form || !isUndecided()) return;
    event.preventDefault();
    event.stopPropagation();
    heldSubmit = event;
  }

  const optionAt = ({ target }: Event) =>
    (target instanceof Element && target.closest<HTMLElement>('[role=option]')) || undefined;

  addEventListener('submit', holdSubmit, { capture: true });
  input.addEventListener('keydown', onKey);
  input.addEventListener('blur', leave);
  input.addEventListener('input', (event) => {
    // A search is not an entry, which a reload in development would put back.
    event.stopPropagation();
    isEdited = true;
    takesFirst = false;
    heldSubmit = undefined;
    open();
  });
  input.addEventListener('click', () => {
    if (!popup.hidden) return;
    input.select();
    open();
  });
  // The text box keeps the focus, or it would close the list before the click.
  popup.addEventListener('mousedown', (event) => event.preventDefault());
  popup.addEventListener('mousemove', (event) =>
    results.activate(optionAt(event) ?? results.active),
  );
  popup.addEventListener('click', (event) => {
    const option = optionAt(event);
    if (option) choose(option);
    if (popup.hidden && isTouch()) input.blur();
  });

  // After a swap, the focus is on the select if it has an error, or else on what holds the widget.
  const hadFocus = [select, root.closest('.widget')].includes(document.activeElement);
  for (const label of [...select.labels]) label.htmlFor = input.id;
  select.hidden = true;
  part(root, '.combobox-box', HTMLElement).hidden = false;
  close();
  if (hadFocus) input.focus({ preventScroll: true });
  return () => {
    removeEventListener('submit', holdSubmit, { capture: true });
    results.cancel();
  };
};

export default combobox;
