/** A report's pages and downloads, or why there are none. */
import type { VNode } from 'preact';
import { errorCode, Unavailable } from '../../../../database/index.ts';
import { type ReportRun, reportRunnerOf } from '../../../../host/reports/index.ts';
import { Failure, failureText, type Report } from '../../../../model/index.ts';
import type { Page } from '../../../../reports/layout/page.ts';
import { ReportTooLarge } from '../../../../reports/too-large.ts';
import { runtimeErrorKey } from '../../../../runtime/index.ts';
import { Button, ButtonRow, Card, EmptyState, Notice, Stack } from '../../../ui/index.ts';
import { ErrorDetails } from '../../rendering/flash.tsx';
import type { WidgetScope } from '../../rendering/widget-scope.ts';
import { offerPager } from '../pagination.tsx';

type Scope = WidgetScope<unknown>;

const pagesAtOnce = 10;

export async function renderOutput(scope: Scope, report: Report, run: ReportRun, wanted: number) {
  try {
    await reportRunnerOf(scope.context.runtime).check(report);
    if (report.formats.includes('html')) return await pagesCard(scope, report, run, wanted);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return failureNotice(scope, report, error, wanted);
  } finally {
    // A report has a limit of its own, and does not use up the time of the page.
    scope.context.renewDeadline();
  }
  const buttons = downloads(scope, report);
  return (
    <Card>
      <EmptyState icon="file" title={scope.translate(buttons ? 'reports.ready' : 'reports.empty')}>
        {buttons && <ButtonRow>{buttons}</ButtonRow>}
      </EmptyState>
    </Card>
  );
}

function downloads(scope: Scope, { formats }: Report): VNode[] | undefined {
  const files = formats.filter((format) => format !== 'html');
  const buttons = files.map((format) => (
    <Button icon="download" href={scope.download(format)}>
      {scope.translate(`reports.${format}`)}
    </Button>
  ));
  return buttons.length > 0 ? buttons : undefined;
}

/** Keeps the wanted run of pages or, if the report has become shorter, its last. */
async function pick(pages: AsyncIterable<Page>, wanted: number) {
  let [kept, total, group]: [Page[], number, number] = [[], 0, 0];
  for await (const page of pages) {
    const current = Math.floor(total++ / pagesAtOnce) + 1;
    if (current > wanted) continue;
    if (current > group) [kept, group] = [[], current];
    kept.push(page);
  }
  return { kept, total, group };
}

async function pagesCard(scope: Scope, report: Report, run: ReportRun, wanted: number) {
  const { context, translate } = scope;
  const runner = reportRunnerOf(context.runtime);
  const { kept, total, group } = await runner.fill(run, context, (pages) => pick(pages, wanted));
  if (total === 0) {
    return (
      <Card>
        <EmptyState title={translate('reports.empty')} />
      </Card>
    );
  }
  const { htmlFragment } = await import('../../../../reports/output/html.ts');
  const firstPage = (group - 1) * pagesAtOnce + 1;
  const labelOf = (number: number) => translate('reports.page', { number });
  let html = '';
  for await (const page of htmlFragment(kept, { firstPage, labelOf })) html += page;
  return (
    <Card flush actions={downloads(scope, report)}>
      <div
        class="report-pages"
        role="group"
        aria-label={translate('reports.pages', { name: run.title })}
        tabindex={0}
        dangerouslySetInnerHTML={{ __html: html }}
      />
      {total > pagesAtOnce &&
        offerPager(scope, { page: group, pageSize: pagesAtOnce, total }, (page) => page)}
    </Card>
  );
}

/** What the user can mend is put in their terms. The reason itself is shown only in development. */
function failureNotice(scope: Scope, report: Report, failure: Failure, page: number): VNode {
  const { context, translate } = scope;
  const title = translate('reports.failed');
  if (failure instanceof Unavailable) {
    return (
      <Notice tone="warning" title={title} announce>
        <Stack>
          <p>{translate('reports.busy')}</p>
          <ButtonRow>
            <Button {...scope.update(page)}>{translate('view.try_again')}</Button>
          </ButtonRow>
        </Stack>
      </Notice>
    );
  }
  const message = failureText(failure);
  const logId = context.log.force('SEVERE', runtimeErrorKey, message);
  const detail = context.runtime.options.production ? undefined : { message, calls: [] };
  // PostgreSQL's class 22 is for a value that does not fit its use.
  const isBadValue = report.parameters.length > 0 && errorCode(failure.cause)?.startsWith('22');
  return (
    <Notice tone="error" title={title} announce>
      {failure instanceof ReportTooLarge && <p>{translate('reports.too_large')}</p>}
      {isBadValue && <p>{translate('reports.bad_value')}</p>}
      <ErrorDetails report={{ logId, detail }} />
    </Notice>
  );
}
