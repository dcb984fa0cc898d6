/** Records what each input is shown with, so that a submit can tell who has changed what since. */
import { flush, type Value } from '../../../runtime/index.ts';
import { rootOf } from '../bindings.ts';
import { findStored, inputState } from '../input-state.ts';
import { bindingOf, findWidget } from '../element-lookup.ts';
import { type Baseline, isSameVersion, type Version } from '../state/baseline.ts';
import type { RenderContext } from './widget-scope.ts';

/**
 * Drops every baseline except those of the user's pending edits, before the whole page is rendered
 * again.
 */
export function resetBaselines({ visit: { page } }: RenderContext): void {
  const pending = Object.entries(page.baselines ?? {}).filter(
    ([id]) => page.draft?.typed[id] !== undefined,
  );
  page.baselines = Object.fromEntries(pending);
}

/**
 * Renders, and records the baselines. The versions are read after the render, because the app's
 * functions run during it, and their changes must not look like someone else's. A baseline that the
 * render does not replace is updated with such changes too, unless it was already out of date.
 */
export async function recordingBaselines<T>(
  rendering: RenderContext,
  render: () => Promise<T>,
): Promise<T> {
  const { context, page } = rendering.visit;
  const baselines = (page.baselines ??= {});
  const texts = new Map<string, string | undefined>();
  for (const [id, baseline] of Object.entries(baselines)) {
    const version = await versionNow(rendering, id, baseline);
    if (version && isSameVersion(version, baseline)) texts.set(id, baseline.text);
  }

  const rendered = await render();

  for (const [id, { text, showsDraft }] of rendering.inputs)
    if (!showsDraft || !baselines[id]) texts.set(id, text);
  // Triggers that are still due may change values as well.
  if (texts.size > 0) await flush(context);
  for (const [id, text] of texts) {
    const version = await versionNow(rendering, id, baselines[id]);
    if (version) baselines[id] = { text, path: version.path, digest: version.digest };
  }
  return rendered;
}

/** It calls none of the app's functions, which may have effects. */
async function versionNow(
  { visit: { context, view }, inputs }: RenderContext,
  id: string,
  earlier: Baseline | undefined,
): Promise<Version | undefined> {
  const widget = findWidget(view, id);
  const binding = widget && bindingOf(widget);
  if (!binding) return undefined;
  const [first] = earlier?.path ?? [];
  const isFindable = first?.stored === true && first.object === binding.steps[0]?.object;
  let root: Value | undefined;
  if (binding.kind === 'variable') root = await rootOf(context, binding);
  else if (earlier && inputs.get(id)?.showsDraft !== false && isFindable)
    root = await findStored(context, first);
  else root = inputs.get(id)?.root;
  return root === undefined
    ? undefined
    : (await inputState(context, widget, binding, root)).version;
}
