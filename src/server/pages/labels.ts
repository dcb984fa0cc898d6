/**
 * Loads the values of the placeholders in labels. Widgets translate their labels synchronously, so
 * related objects are loaded ahead: when a render starts, and again after each function that it
 * calls, since that may set the variables.
 */
import type { TranslationKey, View } from '../../model/index.ts';
import {
  assertMayRead,
  type Context,
  type End,
  type Entity,
  loadPhrase,
  permitted,
  type Phrase,
  ProgramError,
  readOne,
} from '../../runtime/index.ts';

interface Label {
  readonly key: TranslationKey;
  readonly unit: string | undefined;
  partners?: Phrase['partners'];
}

interface Render {
  readonly labels: readonly Label[];
  /** Whether `@Restrict` lets the user see each object, which can take a query to find out. */
  readonly isPermitted: Map<Entity, boolean>;
}

const renders = new WeakMap<Context, Render>();

/** A placeholder that names no unit is a variable of the view's own. */
export function labelPhrase(
  context: Context,
  key: TranslationKey,
  unit: string | undefined,
): Phrase {
  const locals: Phrase['locals'] = context.runtime.app.variables
    .filter((variable) => variable.unit === unit)
    .map(({ name, type, index }) => [name, { type, value: context.variables[index] ?? null }]);
  const label = renders.get(context)?.labels.find((each) => each.key === key && each.unit === unit);
  return { key, locals, partners: label?.partners };
}

export async function loadLabels(context: Context, view: View | undefined): Promise<void> {
  const labels = new Map<string, Label>();
  for (const { key, unit, view: shownOn } of context.runtime.app.chainedLabels) {
    if (shownOn !== undefined && shownOn !== view?.name) continue;
    // The menu's labels use their own view's unit, and an action's use the unit of the view that
    // shows it.
    for (const each of [unit, view?.unit]) labels.set(`${each ?? ''} ${key}`, { key, unit: each });
  }
  if (labels.size > 0)
    renders.set(context, { labels: [...labels.values()], isPermitted: new Map() });
  await reloadLabels(context);
}

/** Does nothing outside a render. */
export async function reloadLabels(context: Context): Promise<void> {
  const render = renders.get(context);
  if (!render) return;
  const read = (_: unknown, entity: Entity, end: End) => shownPartner(context, render, entity, end);
  for (const label of render.labels)
    label.partners = (
      await loadPhrase(context, labelPhrase(context, label.key, label.unit), read)
    ).partners;
}

/** What the role may not see counts as null, since the label may be one that it is never shown. */
async function shownPartner(context: Context, { isPermitted }: Render, entity: Entity, end: End) {
  const isUser = end.refers && entity.referencedId(end) === context.actor.user?.id;
  const partner = isUser || mayRead(context, end) ? await readOne(context, entity, end) : null;
  if (!partner?.shape.restrictions.has(context.actor.role)) return partner;
  if (!isPermitted.has(partner))
    isPermitted.set(partner, (await permitted(context, partner.shape, [partner])).length > 0);
  return isPermitted.get(partner) ? partner : null;
}

function mayRead(context: Context, { target }: End): boolean {
  try {
    assertMayRead(context.actor, target);
    return true;
  } catch (error) {
    if (error instanceof ProgramError) return false;
    throw error;
  }
}
