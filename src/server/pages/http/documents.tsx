/** The replies of the page routes. */
import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import { wording } from '../../../model/index.ts';
import { accountMenus } from '../../account/index.ts';
import { contentSecurityPolicy } from '../../security-headers.ts';
import {
  Button,
  ButtonRow,
  Document,
  LanguageContext,
  Panel,
  sendHtml,
  Shell,
  uiTexts,
  widgetScript,
} from '../../ui/index.ts';
import { homeUrl } from '../addresses.ts';
import { FaultDetails, newsId, type NewsProps, NewsToasts } from '../showing/news.tsx';
import type { ShownPage } from '../showing/page.tsx';
import type { Question } from '../state/offers.ts';
import type { Fault } from '../state/page.ts';
import { pageTexts } from '../texts.ts';
import type { Caller } from './caller.ts';
import { LiveReload } from './live.tsx';

export const confirmedField = '_confirmed';

const appNameOf = ({ generation }: Caller) => generation.project.settings.name;

export async function sendPage(caller: Caller, page: ShownPage): Promise<FastifyReply> {
  const { context, generation, user, language, reply } = caller;
  const { url, view, title, menu, content, arrived } = page;
  const appName = appNameOf(caller);
  const tools = await accountMenus(generation.runtime, user);
  // Any page may be followed, in the same document, by one with a map.
  const { tileUrl } = generation.project.settings.map;
  if (tileUrl !== undefined) {
    const tileHost = tileUrl.split('/', 3).join('/').replace('{s}', '*');
    reply.header('content-security-policy', contentSecurityPolicy({ 'img-src': [tileHost] }));
  }
  return sendHtml(
    reply,
    <Document title={title} appName={appName} language={language}>
      <div
        class={view?.hideMenu ? 'menu-tucked' : undefined}
        data-url={url}
        data-arrived={arrived ? '' : undefined}
        data-scroll={view?.initialScroll}
        {...widgetScript('page')}
      >
        <Shell appName={appName} menu={menu} tools={tools} hideTopBar={view?.hideTopBar}>
          {content}
        </Shell>
      </div>
      {context.mode === 'development' && <LiveReload generation={generation} url={url} />}
    </Document>,
  );
}

/** Replaces one element of the open document. */
export function sendPart(caller: Caller, elementId: string, content: VNode): FastifyReply {
  const { reply, language } = caller;
  reply.headers({
    'hx-retarget': `#${elementId}`,
    'hx-reswap': 'outerHTML',
    'hx-push-url': 'false',
  });
  return sendHtml(
    reply,
    <LanguageContext.Provider value={language}>{content}</LanguageContext.Provider>,
  );
}

/** Tells the user something, and leaves the page as it is. */
export function sendNews(caller: Caller, news: NewsProps): FastifyReply {
  return sendPart(caller, newsId, <NewsToasts {...news} />);
}

function sendPanel(caller: Caller, title: string, description: string | undefined, body: VNode) {
  const appName = appNameOf(caller);
  const { context, generation, language, reply } = caller;
  return sendHtml(
    reply,
    <Document title={title} appName={appName} language={language}>
      <Panel appName={appName} title={title} description={description}>
        {body}
      </Panel>
      {context.mode === 'development' && reply.request.method === 'GET' && (
        <LiveReload generation={generation} url={reply.request.url} />
      )}
    </Document>,
  );
}

/** Asks what the dialog would have, for a browser without JavaScript, and posts the same again. */
export function sendQuestion(
  caller: Caller,
  { title, body }: Question,
  fields: ReadonlyMap<string, string>,
): FastifyReply {
  const say = wording(uiTexts, caller.language);
  const { url } = caller.reply.request;
  const form = (
    <form method="post" action={url}>
      {[...fields].map(([name, value]) => (
        <input type="hidden" name={name} value={value} />
      ))}
      <ButtonRow>
        <Button href={url}>{say('confirm.no')}</Button>
        <Button tone="primary" name={confirmedField} value="true">
          {say('confirm.yes')}
        </Button>
      </ButtonRow>
    </form>
  );
  return sendPanel(caller, title ?? say('confirm.title'), body, form);
}

/** For when not even the menu can be shown. */
export function sendTrouble(caller: Caller, message?: string, fault?: Fault): FastifyReply {
  const say = wording(pageTexts, caller.language);
  const body = (
    <>
      {fault && <FaultDetails fault={fault} />}
      <Button href={homeUrl}>{say('view.home')}</Button>
    </>
  );
  return sendPanel(caller, say('view.not_shown'), message, body);
}
