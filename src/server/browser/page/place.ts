/** Keeps the focus, and what has been scrolled, when htmx replaces the page or a widget. */

/** The menu, and the frames of tables and their strips of headings, which scroll sideways. */
const scrollers = () =>
  document.querySelectorAll('#side-menu .menu, .table-frame, .table thead tr');

const keyOf = (scroller: Element) => `${scroller.closest('[id]')?.id ?? ''} ${scroller.tagName}`;

interface Place {
  readonly scrolled: ReadonlyMap<string, ScrollToOptions>;
  /** The id of the widget that has the focus, or else of the page's content. */
  readonly focusIn?: string;
  readonly isInPager: boolean;
}

function currentPlace(): Place {
  const focused = document.activeElement;
  const scrolled = [...scrollers()].map(
    (each) => [keyOf(each), { left: each.scrollLeft, top: each.scrollTop }] as const,
  );
  return {
    scrolled: new Map(scrolled),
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

function returnTo({ scrolled, focusIn, isInPager }: Place): void {
  for (const each of scrollers()) each.scrollTo(scrolled.get(keyOf(each)));
  if (focusIn === undefined || document.activeElement !== document.body) return;
  const holder = document.getElementById(focusIn) ?? document.getElementById('content');
  if (holder) refocus(holder, isInPager);
}

/** The pager is at the foot of a list, and the next page is read from its head. */
function showHeadOfList(event: Event): void {
  const { target, detail } = event as CustomEvent<{ requestConfig?: { triggeringEvent?: Event } }>;
  const cause = detail.requestConfig?.triggeringEvent;
  const isPaging = cause instanceof SubmitEvent && cause.submitter?.matches('.pager-steps button');
  if (!isPaging || !(target instanceof HTMLElement) || !target.matches('.widget')) return;
  const { top, height } = target.getBoundingClientRect();
  if (top < 0 && height > innerHeight) target.scrollIntoView();
}

export function watchPlace(): void {
  let place = currentPlace();
  document.addEventListener('htmx:beforeSwap', () => (place = currentPlace()));
  document.addEventListener('htmx:afterSwap', (event) => {
    returnTo(place);
    showHeadOfList(event);
  });
}
