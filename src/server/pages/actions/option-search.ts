/** Answers a search among an input's options. It binds nothing, and runs no action. */
import type { VNode } from 'preact';
import { isVisible } from '../bindings.ts';
import { findWidget, sourceLineOf } from '../element-lookup.ts';
import { loadLabels } from '../labels.ts';
import { pageLimits } from '../limits.ts';
import { recordingBaselines } from '../rendering/baselines.ts';
import { limitField, type RenderContext, WidgetScope } from '../rendering/widget-scope.ts';
import { findOffer, NotOffered, searchField } from '../state/offers.ts';
import type { Page } from '../state/page.ts';
import type { Visit } from '../state/visit.ts';
import type { Posted } from '../widget.ts';
import { kindOf } from '../widgets/index.ts';
import { draftOf, holdUploads } from './form-submission.ts';

function searchText({ fields }: Posted, input: string): string {
  const text = fields.get(searchField(input)) ?? '';
  return text.slice(0, pageLimits.searchLength).replaceAll('\0', '').trim();
}

/**
 * Without JavaScript, Enter in a search box presses the form's first button. So a press that comes
 * with a new search is taken for that search, and does not save a form that is half filled in.
 */
export function newSearchIn({ offers }: Page, posted: Posted) {
  for (const name of posted.fields.keys()) {
    const { widget = '', offer } = findOffer(offers, name) ?? {};
    if (offer?.kind === 'search' && offer.text !== searchText(posted, widget))
      return { widget, offer };
  }
  return undefined;
}

/** For a browser without JavaScript, which is shown the whole form again as it was filled in. */
export function keepSearch(visit: Visit, input: string, posted: Posted): void {
  const draft = draftOf(visit, posted, { problems: visit.page.draft?.problems ?? {} });
  visit.page.draft = { ...draft, search: { input, text: searchText(posted, input) } };
  holdUploads(visit, posted);
}

/** Gives the results alone. The input's baseline stands, since its user still sees the old value. */
export async function renderSearch(
  rendering: RenderContext,
  input: string,
  posted: Posted,
): Promise<{ elementId: string; content: VNode }> {
  const { context, view } = rendering.visit;
  const widget = findWidget(view, input);
  if (!widget) throw new NotOffered('a widget that an edit has removed');
  const scope = new WidgetScope<unknown>(rendering, input);
  const { foundOptions, listedOptions } = pageLimits;
  const wanted = Number.parseInt(posted.fields.get(limitField) ?? '') || foundOptions;
  const search = {
    text: searchText(posted, input),
    limit: Math.min(Math.max(wanted, foundOptions), listedOptions),
    chosen: posted.fields.get(input),
  };
  await loadLabels(context, view);
  const content = await recordingBaselines(rendering, async () =>
    (await isVisible(context, widget))
      ? context.profiler.measure(sourceLineOf(widget), () =>
          kindOf(widget).search?.(widget, scope, search),
        )
      : undefined,
  );
  if (!content) throw new NotOffered(`a search of ${widget.file}:${widget.line}, which is hidden`);
  return { elementId: scope.resultsId, content };
}
