/** A table that is too wide first closes up. If that is not enough, it says that there is more. */
import { copyOfTemplate, onClick, scrolling } from './elements.ts';

const frameOf = (element: Element) => element.closest('.card-flush')?.querySelector('.table-frame');

const overflowOf = (frame: Element) => frame.scrollWidth - frame.clientWidth;

/** The heading of the actions, if they stay in view over the other columns. */
function pinnedOf(frame: Element): Element | undefined {
  const actions = frame.querySelector('th.cell-actions');
  return actions && getComputedStyle(actions).position === 'sticky' ? actions : undefined;
}

const pinnedWidth = (frame: Element) => pinnedOf(frame)?.clientWidth ?? 0;

/** Part of a number looks like another number, so one that crosses an edge is marked. */
function markCutNumbers(frame: Element): void {
  const boxes = [frame, pinnedOf(frame) ?? frame].map((each) => each.getBoundingClientRect());
  const edges = boxes.flatMap(({ left, right }) => [left, right]);
  const text = document.createRange();
  const cells = [...frame.querySelectorAll('td.cell-number')].map((cell) => {
    text.selectNodeContents(cell);
    const { left, right } = text.getBoundingClientRect();
    return { cell, isCut: edges.some((edge) => left + 1 < edge && edge < right - 1) };
  });
  for (const { cell, isCut } of cells) cell.classList.toggle('cell-cut', isCut);
}

const stepsOf = (frame: Element) => frame.parentElement?.querySelector('.table-steps');

function markEnds(frame: Element): void {
  const [isAtStart, isAtEnd] = [frame.scrollLeft < 1, frame.scrollLeft > overflowOf(frame) - 1];
  frame.classList.toggle('table-continues', !isAtEnd);
  markCutNumbers(frame);
  const [back, forward] = stepsOf(frame)?.querySelectorAll('button') ?? [];
  // A button that is really disabled would lose the focus.
  back?.setAttribute('aria-disabled', String(isAtStart));
  forward?.setAttribute('aria-disabled', String(isAtEnd));
}

const closings = ['table-tight', 'table-wrapped'];

function fit(frame: HTMLElement): void {
  const { scrollLeft } = frame;
  frame.classList.remove(...closings);
  for (const closing of closings) frame.classList.toggle(closing, overflowOf(frame) > 0);
  // Tall rows are a fair price only for seeing every column.
  if (overflowOf(frame) > 0) frame.classList.remove('table-wrapped');
  frame.scrollLeft = scrollLeft;
  if (overflowOf(frame) <= 0) stepsOf(frame)?.remove();
  else if (!stepsOf(frame)) {
    const steps = copyOfTemplate('table-steps') ?? '';
    const toolbar = frame.parentElement?.querySelector('.table-toolbar');
    if (toolbar) toolbar.append(steps);
    else frame.before(steps);
  }
  frame.style.scrollPaddingRight = `${pinnedWidth(frame)}px`;
  markEnds(frame);
}

export function watchWideTables(): void {
  const fitAll = () => document.querySelectorAll<HTMLElement>('.table-frame').forEach(fit);
  fitAll();
  addEventListener('resize', fitAll);
  document.addEventListener('htmx:afterSwap', fitAll);
  const onScroll = ({ target }: Event) => {
    if (target instanceof Element && target.matches('.table-frame')) markEnds(target);
  };
  addEventListener('scroll', onScroll, { capture: true, passive: true });
  onClick('.table-steps button', (button) => {
    const frame = frameOf(button);
    if (!frame) return;
    const step = 0.8 * (frame.clientWidth - pinnedWidth(frame));
    frame.scrollBy({ left: button.previousElementSibling ? step : -step, behavior: scrolling() });
  });
}
