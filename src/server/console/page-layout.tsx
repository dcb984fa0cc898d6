/** The layout of every page of the console, and the polling that keeps it up to date. */
import type { FastifyReply } from 'fastify';
import { createHash } from 'node:crypto';
import { renderToString } from 'preact-render-to-string';
import { Failure, fallbackLocale, placeName } from '../../model/index.ts';
import { LiveReload } from '../pages/index.ts';
import {
  Badge,
  Button,
  Document,
  Icon,
  Notice,
  PageHeader,
  sendHtml,
  Shell,
  Toasts,
} from '../ui/index.ts';
import { paths } from './paths.ts';
import type { ConsoleRequest, Outcome, Page, Section } from './section.ts';

export interface PageLayout {
  readonly menu: readonly Section[];
  readonly section: Section;
  /** Of the form that has just been sent. */
  readonly result?: Outcome | Failure;
}

export const missingPage: Page = {
  title: 'Not found',
  description: 'The console has no such page. An edit may have removed what it showed.',
};

const shownHeader = 'x-shown';

/** The console does not follow the app's translations. */
const language = { translations: new Map(), locale: fallbackLocale };

export function sendPage(
  consoleRequest: ConsoleRequest,
  layout: PageLayout,
  page: Page,
): FastifyReply {
  const { reply, settings, generation, item } = consoleRequest;
  const { url, method, headers } = reply.request;
  const { menu, section, result } = layout;
  // htmx also sends it with a form that is inside the live part.
  const shown = method === 'GET' ? headers[shownHeader] : undefined;
  if (shown !== undefined && !page.live) return reply.code(204).send();

  const digest = createHash('sha256')
    .update(renderToString(<>{page.live}</>))
    .digest('base64url');
  const live = page.live && (
    <div
      class="stack"
      hx-get={url}
      hx-trigger="every 1s"
      hx-swap="outerHTML"
      hx-headers={JSON.stringify({ [shownHeader]: digest })}
      hx-disinherit="*"
    >
      {page.live}
    </div>
  );
  if (shown !== undefined)
    return shown === digest ? reply.code(204).send() : sendHtml(reply, <>{live}</>);

  const { title = section.label, description = item ? undefined : section.summary } = page;
  const entries = menu.map(({ label, icon, path }) => ({
    label,
    icon,
    current: path === section.path,
    press: { href: path },
  }));
  const tools = (
    <>
      <span class="console-app">
        <Badge tone="warning">Development</Badge> {settings.name}
      </span>
      <Button small href="/" iconAfter="chevron-right">
        Open the app
      </Button>
    </>
  );
  const back = item && (
    <a class="breadcrumb" href={section.path}>
      <Icon source="arrow-left" />
      {section.label}
    </a>
  );
  return sendHtml(
    reply,
    <Document title={title} appName={`${settings.name} console`} language={language}>
      <Shell appName="Console" home={paths.overview} menu={entries} tools={tools}>
        <PageHeader title={title} description={description} actions={page.actions} above={back} />
        <div class={live && page.content ? 'console-beside' : 'stack'}>
          {page.content}
          {live}
        </div>
        <Toasts>{result && <Result result={result} />}</Toasts>
      </Shell>
      <LiveReload generation={generation} url={url} events={paths.edits} />
    </Document>,
  );
}

function Result({ result }: { readonly result: Outcome | Failure }) {
  if (!(result instanceof Failure)) {
    return result.notice ? (
      <Notice tone="success" announce dismissible>
        {result.notice}
      </Notice>
    ) : null;
  }
  const { message, place, calls, remedy } = result;
  const where = calls.length === 0 && place ? [placeName(place)] : calls;
  const details = [...where, ...(remedy ? [remedy] : [])].join('\n');
  return (
    <Notice tone="error" title={message} announce dismissible>
      <p class="console-remedy">{details}</p>
    </Notice>
  );
}
