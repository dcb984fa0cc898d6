/** Makes the button of a block of code copy it to the clipboard, and confirm that it has. */
import type { WidgetScript } from '../widget-scripts.ts';

const statusMilliseconds = 2000;

const copy: WidgetScript = (block) => {
  const status = block.querySelector('[role=status]');
  const showStatus = (text: string) => {
    status?.replaceChildren(text);
    setTimeout(() => status?.replaceChildren(), statusMilliseconds);
  };
  block.querySelector('button')?.addEventListener('click', () => {
    navigator.clipboard.writeText(block.querySelector('pre')?.textContent ?? '').then(
      () => showStatus('Copied'),
      () => showStatus('The browser refused to copy'),
    );
  });
  return undefined;
};

export default copy;
