import { useTexts, Notice } from '../../ui/index.ts';
import type { Fault, News } from '../state/page.ts';
import { pageTexts } from '../texts.ts';

export const newsId = 'page-news';

export function FaultDetails({ fault: { logId, detail } }: { readonly fault: Fault }) {
  const say = useTexts(pageTexts);
  return (
    <div class="fault">
      {detail && (
        <>
          <p>{detail.message}</p>
          <pre tabindex={0}>
            {[
              ...(detail.source ? [detail.source.place, `  ${detail.source.text}`, ''] : []),
              ...detail.calls,
            ].join('\n')}
          </pre>
        </>
      )}
      <p class="fault-reference">{say('view.reference', { id: logId })}</p>
    </div>
  );
}

export interface NewsProps extends News {
  readonly files?: readonly { readonly name: string; readonly url: string }[];
  /** Whether it comes with an update of some other element. */
  readonly aside?: boolean;
}

/** The alerts, errors and downloads that follow an action. */
export function NewsToasts({ alerts, fault, files = [], aside }: NewsProps) {
  const say = useTexts(pageTexts);
  if (aside && alerts.length + files.length === 0 && !fault) return null;
  return (
    <div class="toasts" id={newsId} hx-swap-oob={aside ? 'true' : undefined}>
      {fault && (
        <Notice tone="error" title={fault.explanation ?? say('view.failed')} announce dismissible>
          <FaultDetails fault={fault} />
        </Notice>
      )}
      {alerts.map(({ level, text }) => (
        <Notice tone={level} announce dismissible>
          <span class="plain-text">{text}</span>
        </Notice>
      ))}
      {files.map(({ name, url }) => (
        <Notice tone="success" announce dismissible>
          <a href={url} download data-starts>
            {say('view.download', { name })}
          </a>
        </Notice>
      ))}
    </div>
  );
}
