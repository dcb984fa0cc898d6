/** A report's own view: its form, and then its pages and downloads. */
import { Readable } from 'node:stream';
import { fileNameOf, mediaTypes, reportRunnerOf, runFor } from '../../../../host/reports/index.ts';
import { mayRunReport, type ReportViewer } from '../../../../model/index.ts';
import { Button, ButtonRow, Card, EmptyState, Stack } from '../../../ui/index.ts';
import type { WidgetScope } from '../../rendering/widget-scope.ts';
import { NotOffered } from '../../state/offers.ts';
import type { WidgetKind } from '../../widget.ts';
import { argumentsOf, type Entered, readEntries } from './entries.ts';
import { renderOutput } from './output.tsx';

interface ViewerState {
  /** The form as it was when Show was pressed. */
  readonly entered: Entered;
  /** Of the pager, from 1. */
  readonly page: number;
}

/** A report that asks for nothing is shown at once, and so is the fault of one that cannot run. */
function stateOf({ widgets, report }: ReportViewer, state: ViewerState | undefined) {
  return state ?? (widgets.length === 0 || report.fault ? { entered: {}, page: 1 } : undefined);
}

async function form({ widgets, report }: ReportViewer, scope: WidgetScope<ViewerState>) {
  const { rendering } = scope;
  const description = scope.label(report.description);
  if (widgets.length === 0) return description && <p class="muted">{description}</p>;
  const show = (rendering.defaultPress = scope.updateWithInputs('show'));
  return (
    <Card>
      <Stack>
        {description && <p class="muted">{description}</p>}
        {await rendering.grid(widgets)}
        <ButtonRow>
          <Button tone="primary" {...show}>
            {scope.translate('reports.show')}
          </Button>
        </ButtonRow>
      </Stack>
    </Card>
  );
}

export const reportViewer: WidgetKind<ReportViewer, ViewerState> = {
  standsAlone: true,

  async render(widget, scope) {
    const { report } = widget;
    const { context, rendering } = scope;
    const { page } = rendering.visit;
    if (!mayRunReport(report, context.actor.role)) {
      return (
        <Card>
          <EmptyState icon="lock" title={scope.translate('view.not_offered')} />
        </Card>
      );
    }
    if (scope.arrived) scope.state = undefined;
    const state = stateOf(widget, scope.state);
    const entries = state && (await readEntries(context, report, state.entered));
    if (entries) page.draft = { typed: state.entered, ...page.draft, problems: entries.problems };
    const top = await form(widget, scope);
    if (!entries || Object.keys(entries.problems).length > 0) return top;
    const run = runFor(context, report, await argumentsOf(context, entries));
    return (
      <Stack>
        {top}
        {await renderOutput(scope, report, run, state.page)}
      </Stack>
    );
  },

  update(widget, state, { data, fields }) {
    if (data !== 'show') {
      const shown = stateOf(widget, state);
      return shown && typeof data === 'number' ? { ...shown, page: data } : state;
    }
    const entered = widget.widgets.map(({ id }) => [id, fields.get(id) ?? ''] as const);
    return { entered: Object.fromEntries(entered), page: 1 };
  },

  async download(widget, state, { context, data }) {
    const { report } = widget;
    const format = report.formats.find((each) => each === data);
    const entered = stateOf(widget, state)?.entered;
    const isAllowed = format && entered && mayRunReport(report, context.actor.role);
    const entries = isAllowed && (await readEntries(context, report, entered));
    if (!entries || Object.keys(entries.problems).length > 0)
      throw new NotOffered(`a download of the report ${report.folder}`);
    const run = runFor(context, report, await argumentsOf(context, entries));
    const runner = reportRunnerOf(context.runtime);
    await runner.check(report);
    // The file is whole before any is sent, so a failure is told as one, and a slow reader holds
    // up no other report.
    const bytes = await runner.bytes(run, context.session.begun ? context : undefined, format);
    const name = fileNameOf(run.title, format);
    return { name, mediaType: mediaTypes[format], content: Readable.from([bytes]) };
  },
};
