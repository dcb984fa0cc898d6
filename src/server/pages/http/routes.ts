import type { FastifyReply } from 'fastify';
import { wording } from '../../../model/index.ts';
import { RunFailure } from '../../../runtime/index.ts';
import {
  csrfField,
  isNavigation,
  passesCsrf,
  sendErrorPage,
  sendTo,
  wishCookie,
} from '../../account/index.ts';
import type { RouteGroup } from '../../context.ts';
import { HttpError, publicError, sendError } from '../../http-error.ts';
import { faultOf, recordRefusal } from '../acting/faults.ts';
import { type NextPage, open, type Opening } from '../acting/opening.ts';
import { answerPost, type Post } from '../acting/posting.ts';
import { homeUrl, menuUrl, pageUrl } from '../addresses.ts';
import { showPage } from '../showing/page.tsx';
import { tokenField } from '../showing/scope.ts';
import { NotOffered } from '../state/offers.ts';
import { clearOldPages } from '../state/page-table.ts';
import { pageTexts } from '../texts.ts';
import { type Caller, pageIdOf, withCaller } from './caller.ts';
import {
  confirmedField,
  sendNews,
  sendPage,
  sendPart,
  sendQuestion,
  sendTrouble,
} from './documents.tsx';
import { fileRoutes } from './files.ts';
import { liveRoute } from './live.tsx';
import { acceptForms, readForm } from './posted.ts';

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
  const answer = (reply: FastifyReply, work: (caller: Caller) => Promise<FastifyReply>) =>
    withCaller(context, reply, (caller) => work(caller).catch((e: unknown) => explain(caller, e)));

  scope.get(homeUrl, (_request, reply) => answer(reply, openHome));

  scope.get<ViewRoute>('/view/:view', ({ params: { view }, query: { page, from } }, reply) =>
    answer(reply, async (caller) => {
      if (page !== undefined) return show(caller, { id: pageIdOf(page), view });
      return openView(caller, { view, from: from === undefined ? from : pageIdOf(from) });
    }),
  );

  scope.post<ViewRoute>('/view/:view', ({ params, query }, reply) =>
    answer(reply, (caller) => post(caller, params.view, pageIdOf(query.page))),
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

async function openHome(caller: Caller): Promise<FastifyReply> {
  const { visitor, reply } = caller;
  const wish = await wishCookie.read(visitor.runtime, reply.request);
  if (wish) await wishCookie.write(visitor.runtime, reply, undefined);
  return openView(caller, { wish });
}

async function openView(caller: Caller, opening: Opening): Promise<FastifyReply> {
  return goTo(caller, await open(caller.visitor, opening));
}

/** Without htmx the browser is sent on, so that a refresh repeats nothing. */
function goTo(caller: Caller, next: NextPage): Promise<FastifyReply> | FastifyReply {
  const isDirect = caller.isSwap || next.status !== undefined || next.view === '';
  return isDirect ? show(caller, next) : sendTo(caller.reply, pageUrl(next.view, next.id));
}

async function show(caller: Caller, { id, view, status }: NextPage): Promise<FastifyReply> {
  const { visitor, display, reply, isSwap } = caller;
  const shown = await showPage(visitor, id, display);
  if (!shown) return sendTo(reply, view === '' ? homeUrl : menuUrl(view, missingPage));
  // Each view that the user comes to is a step of the browser's history. Showing it again is not.
  if (isSwap) {
    reply.header(shown.arrived ? 'hx-push-url' : 'hx-replace-url', shown.url);
    reply.header('hx-reswap', 'innerHTML');
  }
  reply.code(status ?? (shown.failed ? 500 : 200));
  return sendPage(caller, shown);
}

async function post(caller: Caller, view: string, page: string): Promise<FastifyReply> {
  const { visitor, user, reply, display, isSwap } = caller;
  const { fields: sent, files } = await readForm(reply.request);
  if (!passesCsrf(reply.request, user, sent.get(csrfField)))
    throw new HttpError(403, wording(pageTexts, caller.language)('view.out_of_date'));
  const ours = [csrfField, tokenField, confirmedField];
  const posted: Post = {
    page,
    token: sent.get(tokenField) ?? '',
    fields: new Map([...sent].filter(([name]) => !ours.includes(name))),
    files,
    // Where htmx runs, so does the script that asks first.
    confirmed: isSwap || sent.has(confirmedField),
    display: isSwap ? display : undefined,
  };
  const result = await answerPost(visitor, posted);
  switch (result.kind) {
    case 'expired':
      return sendTo(reply, menuUrl(view, missingPage));
    case 'question':
      return sendQuestion(caller, result.question, sent);
    case 'part':
      return sendPart(caller, result.elementId, result.content);
    case 'page':
      return goTo(caller, result.next);
  }
}

/** For an error that no stored page tells of. */
async function explain(caller: Caller, error: unknown): Promise<FastifyReply> {
  const { visitor, context, reply, isSwap, language } = caller;
  if (error instanceof NotOffered) await recordRefusal(visitor, error);
  const { status, message, details } =
    error instanceof NotOffered
      ? new HttpError(403, wording(pageTexts, language)('view.refused'))
      : publicError(error, context.logger, reply);
  reply.code(status);
  if (details.logId === undefined) {
    return isSwap
      ? sendNews(caller, { alerts: [{ level: 'warning', text: message }] })
      : sendTrouble(caller, message);
  }
  const fault = error instanceof RunFailure ? faultOf(visitor, error) : { logId: details.logId };
  return isSwap ? sendNews(caller, { alerts: [], fault }) : sendTrouble(caller, undefined, fault);
}
