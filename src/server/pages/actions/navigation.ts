import {
  type Action,
  type AppFunction,
  closestName,
  type CompiledElement,
  type ItemAction,
  type View,
} from '../../../model/index.ts';
import {
  type Context,
  ProgramError,
  quoted,
  runAllDeferredWork,
  type Value,
} from '../../../runtime/index.ts';
import { writeBinding } from '../bindings.ts';
import { pageTranslator } from '../display-text.ts';
import type { Visit } from '../state/visit.ts';

/** Where an action leads. Without one, the view is shown again. */
export type Destination = { readonly view: string } | { readonly outcome: string } | undefined;

/** Calls a function with as many of the arguments as it takes, and reads its result. */
export async function callAction(
  context: Context,
  callee: AppFunction,
  given: readonly Value[] = [],
): Promise<Destination> {
  const result = await context.call(callee, given.slice(0, callee.parameters.length));
  // The next view's functions must find all that the action has done.
  await runAllDeferredWork(context);
  const { returns } = callee;
  if (typeof result !== 'string') return undefined;
  if (returns?.kind === 'enum' && returns.name === 'DSL_VIEWS') return { view: result };
  return returns?.kind === 'string' ? { outcome: result } : undefined;
}

/**
 * An action on an item first sets its binding to the item, and its `field` to the text of the cell
 * or the button.
 */
export async function performAction(
  context: Context,
  action: Action | ItemAction,
  item: Value = null,
  cellText: string | null = null,
): Promise<Destination> {
  const set = (binding: ItemAction['binding'], value: Value, element: CompiledElement) =>
    binding && writeBinding(context, binding, value, element);
  if ('binding' in action) await set(action.binding, item, action);
  if ('field' in action) await set(action.field, cellText, action);
  const chosen = action.function && (await callAction(context, action.function, [item]));
  return chosen ?? (action.outcome === undefined ? undefined : { outcome: action.outcome });
}

/** The name of the view that a destination leads to. An outcome is looked up in the view `on`. */
export function resolveDestination(
  visit: Visit,
  destination: Destination,
  on: string,
): string | undefined {
  if (!destination || 'view' in destination) return destination?.view;
  const { outcome } = destination;
  const view = visit.context.runtime.app.views.get(on);
  const target = view?.navigation.get(outcome);
  // An app that gives the view's own name means to stay.
  if (view && target === undefined && outcome !== '' && outcome !== on)
    reportUnknownOutcome(visit, view, outcome);
  return target;
}

/**
 * The action's work stands. Some apps return a word such as "saved" and mean to stay, so the user is
 * told only if the outcome was plainly meant to lead somewhere.
 */
function reportUnknownOutcome({ context, hints }: Visit, view: View, outcome: string): void {
  const closest = closestName(outcome, [...view.navigation.keys()]);
  const remedy = closest
    ? `Did you mean ${quoted(closest)}?`
    : 'Add one, or return a DSL_VIEWS, or return null to stay on the view.';
  const hint = `${view.file} has no <navigation> for the outcome ${quoted(outcome)}. ${remedy}`;
  context.log.add('WARNING', hint);
  hints.push(hint);
  if (closest !== undefined || context.runtime.app.views.has(outcome))
    context.alerts.push({ level: 'warning', text: pageTranslator(context)('view.no_destination') });
}

/** Leaves the current view, if there is one, and enters the named one, even if it is the same. */
export async function enterView(visit: Visit, name: string): Promise<void> {
  const { context, page } = visit;
  const { views, menu } = context.runtime.app;
  const view = views.get(name);
  if (!view) throw new ProgramError(`There is no view named ${name}`);
  if (visit.view?.destroy) await context.call(visit.view.destroy);
  page.view = name;
  page.news.arrived = true;
  const listed = page.menu.find(
    ({ id, subItems }) =>
      subItems.length === 0 && menu.some((item) => item.id === id && item.view === name),
  );
  page.cameBy = listed?.id ?? page.cameBy;
  if (view.init) await context.call(view.init);
}
