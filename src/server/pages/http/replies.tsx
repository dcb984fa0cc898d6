/** The replies of the page routes. */
import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import { translatorFor } from '../../../model/index.ts';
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
import { homeUrl } from '../urls.ts';
import { ErrorDetails, flashId, type FlashProps, FlashToasts } from '../rendering/flash.tsx';
import type { ShownPage } from '../rendering/page.tsx';
import type { ConfirmationPrompt } from '../state/offers.ts';
import type { ErrorReport } from '../state/page.ts';
import { pageTexts } from '../texts.ts';
import type { PageRequest } from './page-request.ts';
import { LiveReload } from './live-reload.tsx';

export const confirmedField = '_confirmed';

const appNameOf = ({ generation }: PageRequest) => generation.project.settings.name;

export async function sendPage(pageRequest: PageRequest, page: ShownPage): Promise<FastifyReply> {
  const { context, generation, user, language, reply } = pageRequest;
  const { url, view, title, menu, content, arrived } = page;
  const appName = appNameOf(pageRequest);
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
export function sendFragment(
  pageRequest: PageRequest,
  elementId: string,
  content: VNode,
): FastifyReply {
  const { reply, language } = pageRequest;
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
export function sendFlash(pageRequest: PageRequest, flash: FlashProps): FastifyReply {
  return sendFragment(pageRequest, flashId, <FlashToasts {...flash} />);
}

function sendPanel(
  pageRequest: PageRequest,
  title: string,
  description: string | undefined,
  body: VNode,
) {
  const appName = appNameOf(pageRequest);
  const { context, generation, language, reply } = pageRequest;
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

/**
 * Shows the confirmation dialog's question as a page, for a browser without JavaScript. Confirming
 * posts the same fields again.
 */
export function sendConfirmation(
  pageRequest: PageRequest,
  { title, body }: ConfirmationPrompt,
  fields: ReadonlyMap<string, string>,
): FastifyReply {
  const translate = translatorFor(uiTexts, pageRequest.language);
  const { url } = pageRequest.reply.request;
  const form = (
    <form method="post" action={url}>
      {[...fields].map(([name, value]) => (
        <input type="hidden" name={name} value={value} />
      ))}
      <ButtonRow>
        <Button href={url}>{translate('confirm.no')}</Button>
        <Button tone="primary" name={confirmedField} value="true">
          {translate('confirm.yes')}
        </Button>
      </ButtonRow>
    </form>
  );
  return sendPanel(pageRequest, title ?? translate('confirm.title'), body, form);
}

/** For when not even the menu can be shown. */
export function sendErrorPanel(
  pageRequest: PageRequest,
  message?: string,
  report?: ErrorReport,
): FastifyReply {
  const translate = translatorFor(pageTexts, pageRequest.language);
  const body = (
    <>
      {report && <ErrorDetails report={report} />}
      <Button href={homeUrl}>{translate('view.home')}</Button>
    </>
  );
  return sendPanel(pageRequest, translate('view.not_shown'), message, body);
}
