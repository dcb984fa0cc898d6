/** Makes sure that the user sees the effect of a press, or else sees that it was taken. */
import { copyOfTemplate, scrolling } from './elements.ts';
import { causeOf, submitterOf } from './focus-and-scroll.ts';
import {
  type Changes,
  changesSince,
  inputsOf,
  keyOf,
  partsNamed,
  readNewParts,
  type Snapshot,
  snapshot,
} from './page-changes.ts';

/** How much of a tall part must be in the window for it to be noticed, in pixels. */
const noticeable = 120;

/** What each button last revealed. A second "Edit" on a row changes nothing, yet means that form. */
const lastRevealed = new Map<string, readonly string[]>();

/** The distance to scroll for it to be noticed, which is 0 if it is in view. */
function distanceTo(element: Element): number {
  const { top, bottom, height } = element.getBoundingClientRect();
  const needed = Math.min(height, noticeable);
  const barBottom = document.querySelector('.top-bar')?.getBoundingClientRect().bottom ?? 0;
  return Math.max(0, barBottom + needed - bottom, top + needed - innerHeight);
}

/** Scrolls as little as shows them all, or else as many as fit from the first. */
function bringIntoView(parts: readonly HTMLElement[]): void {
  const start = scrollY;
  for (const part of [parts.at(-1), parts[0]]) part?.scrollIntoView({ block: 'nearest' });
  // The title is worth having too, if it is so near.
  const top = scrollY < start && scrollY < innerHeight / 3 ? 0 : scrollY;
  scrollTo({ top: start });
  scrollTo({ top, behavior: scrolling() });
}

/** On a touch screen the input is passed over, since its keyboard would cover the form. */
function focus(part: HTMLElement, { typing } = { typing: matchMedia('(pointer: fine)').matches }) {
  const input = inputsOf(part).find((each) => typing && each.offsetParent && !each.disabled);
  if (!input) part.tabIndex = -1;
  (input ?? part).focus({ preventScroll: true });
}

function acknowledge(): void {
  const toast = copyOfTemplate('press-taken');
  if (!toast) return;
  document.body.append(toast);
  setTimeout(() => toast.remove(), 2500);
}

/** The parts to which a press leads, such as a form that it has opened or filled in. */
function destinationOf(button: HTMLElement | null, before: Snapshot, changes: Changes) {
  // A submit may give the inputs their next values, which is no call to go back to them.
  if (!button || button.closest('.widget-submit'))
    return changes.revealed.filter((part) => !before.has(keyOf(part)));
  if (!changes.isEmpty) lastRevealed.set(button.id, changes.revealed.map(keyOf));
  return partsNamed(lastRevealed.get(button.id) ?? []);
}

/** There is no `button` when a select submits. It keeps the focus, as its user may be choosing. */
function showEffect(before: Snapshot, button: HTMLElement | null): void {
  const changes = changesSince(before);
  const destination = destinationOf(button, before, changes);
  const [first] = destination;
  if (changes.isEmpty && button && !document.querySelector('.toasts .notice'))
    if (!first || distanceTo(first) === 0) acknowledge();
  if (document.querySelector('[data-scroll=top]')) return;

  const [nearest] = changes.changed.sort((a, b) => distanceTo(a) - distanceTo(b));
  if (first) {
    if (button && (distanceTo(first) > 0 || inputsOf(first).length > 0)) focus(first);
    bringIntoView(button ? destination : [first]);
  } else if (button && nearest && distanceTo(nearest) > 0) {
    focus(nearest, { typing: false });
    bringIntoView([nearest]);
  }
}

/** A new view, a refused input and an error each decide where the user looks. */
const isDecided = () =>
  document.querySelector('[data-arrived], [aria-invalid=true], .toasts .fault, .panel-page') !==
  null;

export function showPressEffects(): void {
  let before: Snapshot | undefined;
  readNewParts();
  document.addEventListener('htmx:beforeSwap', ({ target }) => {
    before = target === document.body ? snapshot() : undefined;
  });
  document.addEventListener('htmx:afterSettle', (swap) => {
    readNewParts();
    if (document.querySelector('[data-arrived]')) lastRevealed.clear();
    const cause = causeOf(swap);
    const isPress = cause instanceof SubmitEvent || cause?.type === 'change';
    if (before && isPress && !isDecided()) showEffect(before, submitterOf(swap));
    before = undefined;
  });
}
