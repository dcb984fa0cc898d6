import type { FastifyReply } from 'fastify';
import { translatorFor } from '../../../model/index.ts';
import { RunFailure } from '../../../runtime/index.ts';
import {
  csrfField,
  isNavigation,
  passesCsrf,
  sendErrorPage,
  sendTo,
  returnToCookie,
} from '../../account/index.ts';
import type { RouteGroup } from '../../context.ts';
import { HttpError, publicError, sendError } from '../../http-error.ts';
import { errorReportOf, recordRefusal } from '../actions/errors.ts';
import { type NextPage, openFromMenu, type OpenViewOptions } from '../actions/open-view.ts';
import { handlePost, type Post } from '../actions/handle-post.ts';
import { homeUrl, menuUrl, pageUrl } from '../urls.ts';
import { showPage } from '../rendering/page.tsx';
import { inputsField, tokenField } from '../rendering/widget-scope.ts';
import { NotOffered } from '../state/offers.ts';
import { clearOldPages } from '../state/page-table.ts';
import { pageTexts } from '../texts.ts';
import { type PageRequest, pageIdOf, withPageRequest } from './page-request.ts';
import {
  confirmedField,
  sendFlash,
  sendPage,
  sendFragment,
  sendConfirmation,
  sendErrorPanel,
} from './replies.tsx';
import { fileRoutes } from './files.ts';
import { liveRoute } from './live-reload.tsx';
import { acceptForms, readForm } from './form-parser.ts';

interface ViewRoute {
  Params: { view: string };
  Querystring: { page?: unknown; from?: unknown };
}

/** In the place of a page's id, for one that has expired. */
const missingPage = 'expired';

const clearingMilliseconds = 5 * 60_000;

export const pages: RouteGroup = async (scope, context) => {
  await acceptForms(scope);
  scope.setErrorHandler((error, request, reply) => {
    const refusal = publicError(error, context.logger, reply);
    if (isNavigation(request) && (refusal.status === 429 || refusal.status >= 500))
      void sendErrorPage(context.host, reply, refusal);
    else sendError(reply, refusal);
  });
  const answer = (reply: FastifyReply, work: (pageRequest: PageRequest) => Promise<FastifyReply>) =>
    withPageRequest(context, reply, (pageRequest) =>
      work(pageRequest).catch((e: unknown) => replyWithError(pageRequest, e)),
    );

  scope.get(homeUrl, (_request, reply) => answer(reply, openHome));

  scope.get<ViewRoute>('/view/:view', ({ params: { view }, query: { page, from } }, reply) =>
    answer(reply, async (pageRequest) => {
      if (page !== undefined) return show(pageRequest, { id: pageIdOf(page), view });
      return openView(pageRequest, { view, from: from === undefined ? from : pageIdOf(from) });
    }),
  );

  scope.post<ViewRoute>('/view/:view', ({ params, query }, reply) =>
    answer(reply, (pageRequest) => post(pageRequest, params.view, pageIdOf(query.page))),
  );

  fileRoutes(scope, context);
  if (context.mode === 'development') liveRoute(scope, context);

  context.inBackground(() => {
    const clear = () =>
      clearOldPages(context.host.database).catch((error: unknown) => {
        context.logger.warn(`Old pages could not be cleared away: ${String(error)}`);
      });
    let clearing = clear();
    const timer = setInterval(() => void (clearing = clear()), clearingMilliseconds);
    return Promise.resolve(() => {
      clearInterval(timer);
      return clearing;
    });
  });
};

async function openHome(pageRequest: PageRequest): Promise<FastifyReply> {
  const { visitor, reply } = pageRequest;
  const returnTo = await returnToCookie.read(visitor.runtime, reply.request);
  if (returnTo) await returnToCookie.write(visitor.runtime, reply, undefined);
  return openView(pageRequest, { returnTo });
}

async function openView(pageRequest: PageRequest, options: OpenViewOptions): Promise<FastifyReply> {
  return goTo(pageRequest, await openFromMenu(pageRequest.visitor, options));
}

/** Without htmx the browser is redirected, so that refreshing the page does not repeat the post. */
function goTo(pageRequest: PageRequest, next: NextPage): Promise<FastifyReply> | FastifyReply {
  const isDirect = pageRequest.isSwap || next.status !== undefined || next.view === '';
  return isDirect
    ? show(pageRequest, next)
    : sendTo(pageRequest.reply, pageUrl(next.view, next.id));
}

async function show(
  pageRequest: PageRequest,
  { id, view, status }: NextPage,
): Promise<FastifyReply> {
  const { visitor, display, reply, isSwap } = pageRequest;
  const shown = await showPage(visitor, id, display);
  if (!shown) return sendTo(reply, view === '' ? homeUrl : menuUrl(view, missingPage));
  // Each view that the user comes to is a step of the browser's history. Showing it again is not.
  if (isSwap) {
    reply.header(shown.arrived ? 'hx-push-url' : 'hx-replace-url', shown.url);
    reply.header('hx-reswap', 'innerHTML');
  }
  reply.code(status ?? (shown.failed ? 500 : 200));
  return sendPage(pageRequest, shown);
}

async function post(pageRequest: PageRequest, view: string, page: string): Promise<FastifyReply> {
  const { visitor, user, reply, display, isSwap } = pageRequest;
  const { fields: sent, files } = await readForm(reply.request);
  if (!passesCsrf(reply.request, user, sent.get(csrfField)))
    throw new HttpError(403, translatorFor(pageTexts, pageRequest.language)('view.out_of_date'));
  const ours = [csrfField, tokenField, inputsField, confirmedField];
  const posted: Post = {
    page,
    token: sent.get(tokenField) ?? '',
    fields: new Map([...sent].filter(([name]) => !ours.includes(name))),
    files,
    hasInputs: sent.has(inputsField),
    // Where htmx runs, so does the script that asks first.
    confirmed: isSwap || sent.has(confirmedField),
    display: isSwap ? display : undefined,
  };
  const result = await handlePost(visitor, posted);
  switch (result.kind) {
    case 'expired':
      return sendTo(reply, menuUrl(view, missingPage));
    case 'confirmation':
      return sendConfirmation(pageRequest, result.prompt, sent);
    case 'fragment':
      return sendFragment(pageRequest, result.elementId, result.content);
    case 'page':
      return goTo(pageRequest, result.next);
  }
}

/** Replies with an error that could not be recorded in a stored page. */
async function replyWithError(pageRequest: PageRequest, error: unknown): Promise<FastifyReply> {
  const { visitor, context, reply, isSwap, language } = pageRequest;
  if (error instanceof NotOffered) await recordRefusal(visitor, error);
  const { status, message, details } =
    error instanceof NotOffered
      ? new HttpError(403, translatorFor(pageTexts, language)('view.refused'))
      : publicError(error, context.logger, reply);
  reply.code(status);
  if (details.logId === undefined) {
    return isSwap
      ? sendFlash(pageRequest, { alerts: [{ level: 'warning', text: message }] })
      : sendErrorPanel(pageRequest, message);
  }
  const report =
    error instanceof RunFailure ? errorReportOf(visitor, error) : { logId: details.logId };
  return isSwap
    ? sendFlash(pageRequest, { alerts: [], fault: report })
    : sendErrorPanel(pageRequest, undefined, report);
}
