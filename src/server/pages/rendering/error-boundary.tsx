/**
 * Confines an error to the part of the page that it came from, so that the user can still mend what
 * caused it. The error has ended its transaction, so the page is rendered again without that part.
 */
import type { VNode } from 'preact';
import { LimitExceeded, type RunFailure } from '../../../runtime/index.ts';
import { Notice, useTexts } from '../../ui/index.ts';
import { widgetsOf } from '../element-lookup.ts';
import type { ErrorReport } from '../state/page.ts';
import type { Visit } from '../state/visit.ts';
import { pageTexts } from '../texts.ts';
import { homeUrl } from '../urls.ts';
import { kindOf } from '../widgets/index.ts';
import { ErrorDetails } from './flash.tsx';

/** Each costs a render of all that comes before it. */
const mostFailedParts = 20;

const partsOfErrors = new WeakMap<object, string>();

/** Renders a part, or gives the notice that takes its place if it has already failed. */
export async function withinBoundary<T>(
  { context, failedParts }: Visit,
  id: string,
  render: () => Promise<T>,
  instead: (notice: VNode) => T,
): Promise<T> {
  const report = failedParts.get(id);
  if (report) return instead(<PartNotShown report={report} />);
  try {
    return await render();
  } catch (error) {
    // What has called another service must not be run again unasked.
    if (error instanceof Error && !partsOfErrors.has(error) && !context.calledOut)
      partsOfErrors.set(error, id);
    throw error;
  }
}

/** The innermost part that the failure came from, if the rest of the page is worth another try. */
export function partToLeaveOut({ cause }: RunFailure, leftOut: number): string | undefined {
  // Each part might use up the whole limit on time.
  if (leftOut >= (cause instanceof LimitExceeded ? 1 : mostFailedParts)) return undefined;
  return cause instanceof Error ? partsOfErrors.get(cause) : undefined;
}

/** Whether an input or a submit is among the parts that have failed, or inside one. */
export function isFormIncomplete({ view, failedParts }: Visit): boolean {
  return (view ? widgetsOf(view) : [])
    .filter(({ id }) => failedParts.has(id))
    .flatMap((widget) => ('widgets' in widget ? widget.widgets : widget))
    .some((widget) => widget.kind === 'submit' || kindOf(widget).read !== undefined);
}

function PartNotShown({ report }: { readonly report: ErrorReport }) {
  const translate = useTexts(pageTexts);
  return (
    <Notice tone="error" title={translate('view.part_not_shown')}>
      <ErrorDetails report={report} />
      <a href={homeUrl}>{translate('view.start_again')}</a>
    </Notice>
  );
}
