import type { FastifyReply } from 'fastify';
import type { ComponentChildren, VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import { type Language, normaliseLocale, translatorFor } from '../../model/index.ts';
import { assetUrl } from './assets.ts';
import { ConfirmationDialog } from './dialog.tsx';
import { Notice, Toasts } from './feedback.tsx';
import { ColumnSteps } from './table.tsx';
import { LanguageContext, uiTexts } from './texts.ts';

interface DocumentProps {
  readonly title: string;
  readonly appName: string;
  readonly language: Language;
  /** More for the `<head>`. */
  readonly head?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Document({ title, appName, language, head, children }: DocumentProps) {
  const translate = translatorFor(uiTexts, language);
  return (
    <LanguageContext.Provider value={language}>
      <html lang={normaliseLocale(language.locale)}>
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <title>{title && title !== appName ? `${title} · ${appName}` : appName}</title>
          <link rel="icon" href={assetUrl('favicon.svg')} />
          <link rel="stylesheet" href={assetUrl('main.css')} />
          <script type="module" src={assetUrl('main.js')} />
          {head}
        </head>
        <body>
          {children}
          <ConfirmationDialog />
          {(['offline', 'failed', 'not_kept', 'not_pressed'] as const).map((kind) => (
            <template id={`trouble-${kind}`}>
              <Toasts>
                <Notice tone="error" announce dismissible>
                  {translate(`page.${kind}`)}
                </Notice>
              </Toasts>
            </template>
          ))}
          <template id="press-taken">
            <div class="press-taken" role="status">
              {translate('page.done')}
            </div>
          </template>
          <template id="table-steps">
            <ColumnSteps />
          </template>
        </body>
      </html>
    </LanguageContext.Provider>
  );
}

/** Answers with a `Document`, or with a fragment of one. What a user was shown is never cached. */
export function sendHtml(reply: FastifyReply, content: VNode): FastifyReply {
  const html = renderToString(content);
  return reply
    .type('text/html; charset=utf-8')
    .header('cache-control', 'no-store')
    .send(html.startsWith('<html') ? `<!doctype html>${html}` : html);
}
