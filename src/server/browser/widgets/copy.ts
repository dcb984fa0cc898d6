/** Has a block of code's button copy it, and say so. */
import type { WidgetScript } from '../widget-scripts.ts';

const saidMilliseconds = 2000;

const copy: WidgetScript = (block) => {
  const status = block.querySelector('[role=status]');
  const translate = (text: string) => {
    status?.replaceChildren(text);
    setTimeout(() => status?.replaceChildren(), saidMilliseconds);
  };
  block.querySelector('button')?.addEventListener('click', () => {
    navigator.clipboard.writeText(block.querySelector('pre')?.textContent ?? '').then(
      () => translate('Copied'),
      () => translate('The browser refused to copy'),
    );
  });
  return undefined;
};

export default copy;
