import { onClick } from '../elements.ts';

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

export function watchPrinting(): void {
  onClick('[data-prints]', printPart);
}
