const margin = 6;

const openDropdowns = () => document.querySelectorAll<HTMLDetailsElement>('.dropdown[open]');

/** Fixed to the window, so that a table that scrolls does not cut the panel off. */
function place(dropdown: HTMLDetailsElement): void {
  const panel = dropdown.querySelector<HTMLElement>('.dropdown-panel');
  if (!panel) return;
  panel.style.position = 'fixed';
  panel.style.right = 'auto';
  const anchor = dropdown.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = panel;
  const fitsBelow = anchor.bottom + height + 2 * margin <= innerHeight;
  const top = fitsBelow ? anchor.bottom + margin : anchor.top - height - margin;
  panel.style.top = `${Math.max(margin, top)}px`;
  panel.style.left = `${Math.max(margin, anchor.right - width)}px`;
}

function closeOthers(target: Element): void {
  for (const dropdown of openDropdowns()) {
    if (!dropdown.contains(target)) dropdown.open = false;
  }
}

function closeAll(): void {
  for (const dropdown of openDropdowns()) {
    if (dropdown.contains(document.activeElement)) dropdown.querySelector('summary')?.focus();
    dropdown.open = false;
  }
}

export function watchDropdowns(): void {
  const placeAll = () => openDropdowns().forEach(place);
  for (const type of ['toggle', 'scroll', 'resize']) {
    addEventListener(type, placeAll, { capture: true, passive: true });
  }
  document.addEventListener('focusin', ({ target }) => {
    // Safari gives a clicked button's focus to the nearest ancestor that takes it.
    if (
      target instanceof HTMLElement &&
      target.matches('a, button, input, select, summary, textarea')
    )
      closeOthers(target);
  });
  document.addEventListener('click', ({ target }) => {
    if (!(target instanceof Element)) return;
    if (target.closest('.dropdown-item')) closeAll();
    else closeOthers(target);
  });
  document.addEventListener('keydown', ({ key }) => {
    if (key === 'Escape') closeAll();
  });
}
