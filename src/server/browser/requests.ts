/** How htmx behaves, and what the user sees while a request is under way or when it fails. */
import htmx, { type HtmxRequestConfig, type HtmxResponseInfo } from 'htmx.org';
import { copyOfTemplate } from './elements.ts';

let errorToast: Element | undefined;

function showRequestError(kind: 'offline' | 'failed'): void {
  errorToast?.remove();
  errorToast = copyOfTemplate(`trouble-${kind}`);
  if (errorToast) document.body.append(errorToast);
}

function on(name: string, handle: (detail: HtmxResponseInfo & { shouldSwap: boolean }) => void) {
  document.addEventListener(`htmx:${name}`, (event) =>
    handle((event as CustomEvent<Parameters<typeof handle>[0]>).detail),
  );
}

let pendingRequests = 0;

/** Only what the user asked for shows as busy: a timed refresh has no event behind it. */
function showBusy({ xhr, requestConfig }: HtmxResponseInfo): void {
  const cause: unknown = requestConfig.triggeringEvent;
  if (!(cause instanceof Event) || cause instanceof CustomEvent) return;
  const pressed = cause instanceof SubmitEvent ? cause.submitter : cause.target;
  const button = pressed instanceof Element ? pressed.closest('.button') : null;
  const mark = (change: 1 | -1) => {
    pendingRequests += change;
    document.documentElement.classList.toggle('waiting', pendingRequests > 0);
    button?.classList.toggle('busy', change > 0);
  };
  mark(1);
  xhr.addEventListener('loadend', () => mark(-1));
}

/** htmx forgets which button was pressed once it loses the focus, as one in a closing menu does. */
function nameSubmitter(event: Event): void {
  const { triggeringEvent, formData } = (event as CustomEvent<HtmxRequestConfig>).detail;
  const button = triggeringEvent instanceof SubmitEvent ? triggeringEvent.submitter : null;
  if (button instanceof HTMLButtonElement && button.name) formData.set(button.name, button.value);
}

export function watchRequests(): void {
  Object.assign(htmx.config, {
    allowEval: false,
    allowScriptTags: false,
    includeIndicatorStyles: false,
    attributesToSettle: [],
    // Until it has settled, new content ignores a change of choice, and may yet move the focus.
    defaultSettleDelay: 0,
    // A copy of a page must not outlast its session in the browser's storage.
    historyCacheSize: 0,
    refreshOnHistoryMiss: true,
    scrollIntoViewOnBoost: false,
  });

  document.addEventListener('htmx:configRequest', nameSubmitter);
  on('beforeSend', showBusy);
  on('sendError', () => showRequestError('offline'));
  on('timeout', () => showRequestError('offline'));
  on('beforeSwap', (response) => {
    const { xhr } = response;
    errorToast?.remove();
    if (xhr.status < 400) return;
    // Our own error responses are pages that explain the error. A proxy's error page must not
    // replace the user's work.
    const isOurs = xhr.getResponseHeader('content-security-policy') !== null;
    response.shouldSwap = isOurs && /^text\/html/.test(xhr.getResponseHeader('content-type') ?? '');
    if (!response.shouldSwap) showRequestError('failed');
  });
}
