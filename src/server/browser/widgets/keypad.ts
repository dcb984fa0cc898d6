/** Types the keys of the console's phone on its screen. The key with no character is backspace. */
import type { WidgetScript } from '../widget-scripts.ts';

const keypad: WidgetScript = (phone) => {
  const input = phone.querySelector('input');
  phone.addEventListener('click', ({ target }) => {
    const key = target instanceof Element && target.closest<HTMLElement>('[data-key]');
    if (!key || !input) return;
    input.value = key.dataset.key ? input.value + key.dataset.key : input.value.slice(0, -1);
  });
  phone.dataset.ready = '';
  return undefined;
};

export default keypad;
