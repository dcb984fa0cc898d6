import { useTexts, Notice } from '../../ui/index.ts';
import type { ErrorReport, Flash } from '../state/page.ts';
import { pageTexts } from '../texts.ts';
import { homeUrl } from '../urls.ts';

export const flashId = 'page-news';

export function ErrorDetails({ report: { logId, detail } }: { readonly report: ErrorReport }) {
  const translate = useTexts(pageTexts);
  const { source, calls = [] } = detail ?? {};
  const lines = [...(source ? [source.place, `  ${source.text}`, ''] : []), ...calls];
  return (
    <div class="fault">
      {detail && (
        <>
          <p>{detail.message}</p>
          {lines.length > 0 && <pre tabindex={0}>{lines.join('\n')}</pre>}
        </>
      )}
      <p class="fault-reference">{translate('view.reference', { id: logId })}</p>
    </div>
  );
}

export interface FlashProps extends Flash {
  readonly files?: readonly { readonly name: string; readonly url: string }[];
  /** Whether it is an out-of-band swap, sent along with an update of another element. */
  readonly outOfBand?: boolean;
}

/** The alerts, errors and downloads that follow an action. */
export function FlashToasts({ alerts, fault, files = [], outOfBand }: FlashProps) {
  const translate = useTexts(pageTexts);
  if (outOfBand && alerts.length + files.length === 0 && !fault) return null;
  return (
    <div class="toasts" id={flashId} hx-swap-oob={outOfBand ? 'true' : undefined}>
      {fault && (
        <Notice
          tone="error"
          title={fault.explanation ?? translate('view.failed')}
          announce
          dismissible
        >
          <ErrorDetails report={fault} />
          {fault.blocksMenu && <a href={homeUrl}>{translate('view.start_again')}</a>}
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
            {translate('view.download', { name })}
          </a>
        </Notice>
      ))}
    </div>
  );
}
