/**
 * Handles a post to a page. It can name only what that page offered, and a page accepts one press.
 */
import type { VNode } from 'preact';
import { type Context, quoted, RunFailure, ThrownError } from '../../../runtime/index.ts';
import { findAction, findWidget } from '../element-lookup.ts';
import { createRenderContext, type Display, renderUpdate } from '../rendering/page.tsx';
import {
  findOffer,
  NotOffered,
  type PressOffer,
  type ConfirmationPrompt,
  type SearchOffer,
  type UpdateOffer,
} from '../state/offers.ts';
import { lockPage, readPage } from '../state/page-table.ts';
import type { Page } from '../state/page.ts';
import { Visit, type Visitor } from '../state/visit.ts';
import type { Posted } from '../widget.ts';
import { kindOf } from '../widgets/index.ts';
import { pageTranslator } from '../display-text.ts';
import { errorReportOf, logRefusal, mistakeOf } from './errors.ts';
import { type NextPage, saveAsNext } from './open-view.ts';
import { keepSearch, newSearchIn, renderSearch } from './option-search.ts';
import { press } from './button-press.ts';
import { draftOf, holdUploads } from './form-submission.ts';
import { uploadAlerts, withFileLine } from './upload-alerts.ts';

export interface Post extends Posted {
  readonly page: string;
  readonly token: string;
  readonly confirmed: boolean;
  /** Present if the browser can swap in a fragment of the page. */
  readonly display?: Display;
}

export type PostResult =
  | { readonly kind: 'expired' }
  | { readonly kind: 'page'; readonly next: NextPage }
  | { readonly kind: 'confirmation'; readonly prompt: ConfirmationPrompt }
  | { readonly kind: 'fragment'; readonly elementId: string; readonly content: VNode };

function checkOffer(page: Page, post: Post) {
  const { token, fields, files } = post;
  const { widget, offer } = findOffer(page.offers, token) ?? {};
  if (
    widget === undefined ||
    (offer?.kind !== 'press' && offer?.kind !== 'update' && offer?.kind !== 'search')
  )
    throw new NotOffered(`the action ${quoted(token)} on ${page.view}`);
  for (const name of [...fields.keys(), ...files.keys()]) {
    const kind = findOffer(page.offers, name)?.offer.kind;
    if (!offer.fields?.includes(name) && kind !== 'input' && kind !== 'search')
      throw new NotOffered(`the input ${quoted(name)} on ${page.view}`);
  }
  const readsInputs =
    offer.kind === 'press' ? offer.binds : offer.kind === 'update' && offer.drafts;
  const mayBeSearch = readsInputs && !post.display;
  return (mayBeSearch ? newSearchIn(page, post) : undefined) ?? { widget, offer };
}

/**
 * A post that fails changes nothing, and leads to a page that says why. If the browser can keep its
 * page and no button was pressed, the promise is rejected instead.
 */
export async function handlePost(visitor: Visitor, post: Post): Promise<PostResult> {
  const { runtime, actor, owner } = visitor;
  const taken: { offer?: PressOffer | UpdateOffer | SearchOffer; context?: Context } = {};
  try {
    return await runtime.transaction({ actor }, async (context): Promise<PostResult> => {
      const key = { id: post.page, owner };
      const seen = await readPage(context, key);
      if (seen) chooseIsolation(context, seen.page, post);
      const row = seen && (await lockPage(context, key));
      if (!row) return { kind: 'expired' };
      const { widget, offer } = checkOffer(row.page, post);
      taken.offer = offer;
      taken.context = context;
      if (offer.kind === 'press' && row.successor !== null)
        return handleRepeatedPress(context, row.successor, visitor);
      const visit = await Visit.resume(context, row.page);
      if (offer.kind === 'search') return handleSearch(visit, visitor, post, widget);
      return offer.kind === 'press'
        ? handlePress(visit, visitor, post, widget, offer)
        : handleUpdate(visit, visitor, post, widget, offer);
    });
  } catch (error) {
    const pressed = taken.offer?.kind === 'press' ? taken.offer : undefined;
    if (error instanceof RunFailure && (pressed ?? !post.display))
      return pageAfterFailure(visitor, post, error, pressed, taken.context);
    if (error instanceof NotOffered && !post.display)
      return pageAfterFailure(visitor, post, error, pressed);
    throw error;
  }
}

/** A press may write by its bindings alone. Any other post only shows a widget again. */
function chooseIsolation(context: Context, { offers, view }: Page, { token }: Post): void {
  const { app } = context.runtime;
  const offer = findOffer(offers, token)?.offer;
  const id = offer?.kind === 'press' ? offer.action : undefined;
  const callee = id === undefined ? undefined : findAction(app, app.views.get(view), id)?.function;
  if (callee) context.isolateFor(callee, { writes: true });
  else context.setIsolation(offer?.kind === 'press' ? 'serializable' : 'snapshot');
}

async function handleRepeatedPress(
  context: Context,
  id: string,
  visitor: Visitor,
): Promise<PostResult> {
  const row = await readPage(context, { id, owner: visitor.owner });
  if (!row) return { kind: 'expired' };
  if (!row.page.offers) return { kind: 'page', next: { id, view: row.page.view } };
  // The press has been handled before, though its reply may never have arrived.
  const visit = await Visit.resume(context, row.page);
  context.alerts.push({ level: 'info', text: pageTranslator(context)('view.sent_before') });
  return { kind: 'page', next: await saveAsNext(visit, visitor) };
}

async function handlePress(
  visit: Visit,
  visitor: Visitor,
  post: Post,
  widget: string,
  offer: PressOffer,
): Promise<PostResult> {
  if (offer.confirm && !post.confirmed) {
    holdUploads(visit, post);
    await visit.save({ id: post.page, owner: visitor.owner });
    return { kind: 'confirmation', prompt: offer.confirm };
  }
  await press(visit, widget, offer, post);
  return { kind: 'page', next: await saveAsNext(visit, visitor, post.page) };
}

async function handleUpdate(
  visit: Visit,
  visitor: Visitor,
  post: Post,
  widgetId: string,
  { data, fields: ownFields, drafts }: UpdateOffer,
): Promise<PostResult> {
  const { page: id, fields, display } = post;
  const { context, page } = visit;
  if (drafts) page.draft = draftOf(visit, post);
  const widget = findWidget(visit.view, widgetId);
  if (!widget) throw new NotOffered('a widget that an edit has removed');
  const kind = kindOf(widget);
  if (kind.update && (data !== undefined || ownFields)) {
    const state = kind.update(widget, page.widgets[widgetId], { context, data, fields });
    page.widgets[widgetId] = state as Page['widgets'][string];
  }
  if (!display) return { kind: 'page', next: await saveAsNext(visit, visitor) };
  const fragment = await renderUpdate(visit, id, display, widget);
  await visit.save({ id, owner: visitor.owner });
  return { kind: 'fragment', ...fragment };
}

async function handleSearch(
  visit: Visit,
  visitor: Visitor,
  post: Post,
  input: string,
): Promise<PostResult> {
  const { page: id, display } = post;
  if (!display) {
    keepSearch(visit, input, post);
    return { kind: 'page', next: await saveAsNext(visit, visitor) };
  }
  const fragment = await renderSearch(createRenderContext(visit, id, display), input, post);
  await visit.save({ id, owner: visitor.owner });
  return { kind: 'fragment', ...fragment };
}

/**
 * Returns to the page as it was before a failed post, with what was typed and the reason for the
 * failure.
 */
function pageAfterFailure(
  visitor: Visitor,
  post: Post,
  error: RunFailure | NotOffered,
  pressed: PressOffer | undefined,
  failed?: Context,
): Promise<PostResult> {
  const { runtime, actor, owner } = visitor;
  return runtime.transaction({ actor }, async (context): Promise<PostResult> => {
    const row = await lockPage(context, { id: post.page, owner });
    if (!row) return { kind: 'expired' };
    const visit = await Visit.resume(context, row.page);
    if (pressed && (pressed.binds === true || post.hasInputs))
      visit.page.draft = draftOf(visit, post);
    if (pressed) holdUploads(visit, post);
    if (error instanceof NotOffered) {
      logRefusal(context, error);
      context.alerts.push({ level: 'warning', text: pageTranslator(context)('view.refused') });
      return { kind: 'page', next: { ...(await saveAsNext(visit, visitor)), status: 403 } };
    }
    // As when an error is caught, the alerts that may explain it stay, and news of success does not.
    const reasons = failed?.alerts.filter(({ level }) => level !== 'info') ?? [];
    const mistake = pressed && mistakeOf(context, error);
    context.alerts.push(...withFileLine(context, reasons, error));
    if (mistake) context.alerts.push({ level: 'error', text: mistake });
    // A misspelt header is often why a row lacks a value.
    if (mistake && failed) context.alerts.push(...uploadAlerts(failed));
    // An app that says what is wrong and then throws has refused the press on purpose.
    const isRefusal =
      Boolean(mistake) || (error.cause instanceof ThrownError && reasons.length > 0);
    if (!isRefusal) visit.page.news.fault = errorReportOf(visitor, error);
    // The press counts, since it may have called an outside service before it failed.
    const next = await saveAsNext(visit, visitor, pressed && post.page);
    return { kind: 'page', next: isRefusal ? next : { ...next, status: 500 } };
  });
}
