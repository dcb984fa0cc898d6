/** On a narrow screen the side menu slides in over the page. */
import { onClick } from './elements.ts';

const find = (selector: string) => document.querySelector<HTMLElement>(selector);

function setOpen(open: boolean): void {
  const shell = find('.shell');
  if (!shell || shell.classList.contains('drawer-open') === open) return;
  shell.classList.toggle('drawer-open', open);
  find('.shell-page')?.toggleAttribute('inert', open);
  find('[data-drawer=open]')?.setAttribute('aria-expanded', String(open));
  find(open ? '[data-drawer=close]' : '[data-drawer=open]')?.focus();
}

export function watchDrawer(): void {
  onClick('.shell', (shell, { target }) => {
    // The backdrop over the page is drawn by the shell itself.
    if (target === shell) setOpen(false);
  });
  onClick('[data-drawer]', ({ dataset }) => setOpen(dataset.drawer === 'open'));
  onClick('.menu-item:not(summary)', () => setOpen(false));
  document.addEventListener('keydown', ({ key }) => {
    if (key === 'Escape') setOpen(false);
  });
  matchMedia('(min-width: 960px)').addEventListener('change', () => setOpen(false));
}
