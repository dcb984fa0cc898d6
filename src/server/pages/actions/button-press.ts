import { findAction, findWidget } from '../element-lookup.ts';
import { NotOffered, type PressOffer } from '../state/offers.ts';
import { uploadPrefix, type Visit } from '../state/visit.ts';
import type { Posted } from '../widget.ts';
import { kindOf } from '../widgets/index.ts';
import { pageTranslator } from '../display-text.ts';
import { menuOf, openMenuItem } from './menu.ts';
import { enterView, type Destination, performAction, resolveDestination } from './navigation.ts';
import { draftOf, holdUploads, revertedEdits, submit } from './form-submission.ts';
import { watchEdits } from './unsubmitted-edits.ts';
import { uploadAlerts } from './upload-alerts.ts';

/** Handles the press of a button, and updates the visit's page to the one that follows it. */
export async function press(
  visit: Visit,
  widgetId: string,
  offer: PressOffer,
  posted: Posted,
): Promise<void> {
  const { context, page } = visit;
  const item = offer.item && (await visit.fetch(offer.item));
  if (item === null) {
    context.alerts.push({ level: 'warning', text: pageTranslator(context)('view.refused') });
    if (!offer.binds && !posted.hasInputs) return;
    page.draft = draftOf(visit, posted);
    holdUploads(visit, posted);
    return;
  }
  const submission = offer.binds ? await submit(visit, posted, item !== undefined) : undefined;
  if (submission && 'problems' in submission) {
    page.draft = draftOf(visit, posted, submission);
    holdUploads(visit, posted);
    return;
  }
  const keepEdits = !submission && posted.hasInputs ? await watchEdits(visit, posted) : undefined;
  page.draft = undefined;
  visit.release(uploadPrefix);

  let destination: Destination;
  if (offer.action === undefined) {
    const widget = findWidget(visit.view, widgetId);
    if (!widget) throw new NotOffered('a widget that an edit has removed');
    const event = { context, data: offer.data, item: item ?? null, fields: posted.fields };
    destination = await kindOf(widget).press?.(widget, event);
  } else if (!(await openSubItem(visit, offer.action))) {
    const action = findAction(context.runtime.app, visit.view, offer.action);
    if (!action) throw new NotOffered('an action that an edit has removed');
    const cellText = typeof offer.data === 'string' ? offer.data : null;
    destination = await performAction(context, action, item, cellText);
  }
  await submission?.finish();
  const target = resolveDestination(visit, destination, page.view);
  if (target !== undefined && target !== page.view) await enterView(visit, target);
  else if (submission) page.draft = revertedEdits(visit, posted);
  else await keepEdits?.();
  context.alerts.push(...uploadAlerts(context));
}

async function openSubItem(visit: Visit, id: string): Promise<boolean> {
  for (const offered of menuOf(visit)) {
    const subItem = offered.subItems.find((each) => each.id === id);
    if (!subItem) continue;
    await openMenuItem(visit, offered, subItem);
    return true;
  }
  return false;
}
