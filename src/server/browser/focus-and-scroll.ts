/** Keeps the focus, and what has been scrolled, when htmx replaces the page or a widget. */

/** The menu, and the frames of tables and their strips of headings, which scroll sideways. */
const scrollers = () =>
  document.querySelectorAll('#side-menu .menu, .widget :is(.table-frame, thead tr)');

const keyOf = (scroller: Element) => `${scroller.closest('[id]')?.id ?? ''} ${scroller.tagName}`;

interface FocusAndScroll {
  readonly scrolled: ReadonlyMap<string, ScrollToOptions>;
  readonly top: number;
  /** The id of the widget that has the focus, or else of the page's content. */
  readonly focusIn?: string;
  readonly isInPager: boolean;
}

/** The event that has brought about a swap. */
export function causeOf(swap: Event): Event | undefined {
  const { detail } = swap as CustomEvent<{ requestConfig?: { triggeringEvent?: Event } }>;
  return detail.requestConfig?.triggeringEvent;
}

export function submitterOf(swap: Event): HTMLElement | null {
  const cause = causeOf(swap);
  return cause instanceof SubmitEvent ? cause.submitter : null;
}

/** A button in a menu that has closed no longer has the focus, but is where the user was. */
function stateBeforeSwap(swap: Event): FocusAndScroll {
  const { activeElement, body } = document;
  const focused = activeElement === body ? submitterOf(swap) : activeElement;
  const scrolled = [...scrollers()].map(
    (each) => [keyOf(each), { left: each.scrollLeft, top: each.scrollTop }] as const,
  );
  return {
    scrolled: new Map(scrolled),
    top: scrollY,
    focusIn: focused?.closest('.widget, #content')?.id,
    isInPager: focused?.matches('.pager-steps button') ?? false,
  };
}

/** htmx gives the focus back to a control with the same id, unless that has gone or is disabled. */
function refocus(holder: HTMLElement, isInPager: boolean): void {
  const step = isInPager && holder.querySelector<HTMLElement>('.pager-steps button:enabled');
  if (!step) holder.tabIndex = -1;
  (step || holder).focus({ preventScroll: true });
}

function restore({ scrolled, top, focusIn, isInPager }: FocusAndScroll): void {
  // For a moment the page holds both contents, and the browser may follow the old one down.
  scrollTo({ top });
  for (const each of scrollers()) each.scrollTo(scrolled.get(keyOf(each)));
  if (focusIn === undefined || document.activeElement !== document.body) return;
  const holder = document.getElementById(focusIn) ?? document.getElementById('content');
  if (holder) refocus(holder, isInPager);
}

/** The pager is at the bottom of a list, but the next page is read from the top. */
function scrollToTopOfList(swap: Event): void {
  const { target } = swap;
  const isPaging = submitterOf(swap)?.matches('.pager-steps button');
  if (!isPaging || !(target instanceof HTMLElement) || !target.matches('.widget')) return;
  const { top, height } = target.getBoundingClientRect();
  if (top < 0 && height > innerHeight) target.scrollIntoView();
}

export function preserveFocusAndScroll(): void {
  let saved: FocusAndScroll | undefined;
  document.addEventListener('htmx:beforeSwap', (event) => (saved = stateBeforeSwap(event)));
  document.addEventListener('htmx:afterSwap', (event) => {
    if (saved) restore(saved);
    scrollToTopOfList(event);
  });
}
