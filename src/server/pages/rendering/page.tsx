/**
 * Renders a stored page in a transaction of its own, so that an error in rendering undoes no
 * action.
 */
import { randomUUID } from 'node:crypto';
import type { ComponentChildren, VNode } from 'preact';
import type { View, Widget } from '../../../model/index.ts';
import { RunFailure } from '../../../runtime/index.ts';
import {
  Button,
  ButtonRow,
  Card,
  EmptyState,
  type MenuEntry,
  PageHeader,
  Pressable,
  Stack,
} from '../../ui/index.ts';
import { errorReportOf } from '../actions/errors.ts';
import { buildMenu } from '../actions/menu.ts';
import { homeUrl, pageUrl } from '../urls.ts';
import { isVisible } from '../bindings.ts';
import { loadLabels, reloadLabels } from '../labels.ts';
import { widgetsOf } from '../element-lookup.ts';
import { frameId } from '../state/offers.ts';
import { readPage } from '../state/page-table.ts';
import type { ErrorReport } from '../state/page.ts';
import { Visit, type Visitor } from '../state/visit.ts';
import { recordingBaselines, resetBaselines } from './baselines.ts';
import { isFormIncomplete, partToLeaveOut, withinBoundary } from './error-boundary.tsx';
import { Form } from './form.tsx';
import { menuEntries, viewHeader } from './menu-and-header.tsx';
import { renderBody, renderGrid, renderWidget } from './grid.tsx';
import { ErrorDetails, type FlashProps, FlashToasts } from './flash.tsx';
import {
  actionsForm,
  inputsField,
  inputsForm,
  WidgetScope,
  type RenderContext,
} from './widget-scope.ts';
import { lostInputNotice } from './lost-input.tsx';

export type Display = Pick<RenderContext, 'hiddenFields' | 'map'>;

export interface ShownPage {
  readonly url: string;
  readonly view?: View;
  readonly title: string;
  readonly menu: readonly MenuEntry[];
  readonly content: ComponentChildren;
  readonly arrived: boolean;
  readonly failed: boolean;
}

export function createRenderContext(visit: Visit, pageId: string, display: Display): RenderContext {
  const url = pageUrl(visit.page.view, pageId);
  const grid: RenderContext['grid'] = (all) => renderGrid(rendering, all);
  const rendering: RenderContext = { ...display, visit, pageId, url, inputs: new Map(), grid };
  return rendering;
}

function takeFlash(scope: WidgetScope<unknown>): FlashProps {
  const { downloads, ...flash } = scope.rendering.visit.takeFlash();
  return { ...flash, files: downloads.map((f) => ({ name: f.name ?? '', url: scope.file(f) })) };
}

/** Undefined if the page has expired, or its view no longer exists. */
export async function showPage(
  visitor: Visitor,
  id: string,
  display: Display,
): Promise<ShownPage | undefined> {
  const { runtime, actor, owner } = visitor;
  const failedParts = new Map<string, ErrorReport>();
  const seen = { objectGone: false };
  const attempt = (report?: ErrorReport) =>
    runtime.transaction({ actor, isolation: 'snapshot' }, async (context) => {
      const row = await readPage(context, { id, owner });
      if (!row) return undefined;
      const visit = await Visit.resume(context, row.page);
      visit.failedParts = failedParts;
      visit.page.isFormIncomplete = isFormIncomplete(visit) || undefined;
      seen.objectGone = row.page.draft?.objectGone === true;
      // Another tab may still be using a page that has been shown, so this request gets a copy.
      const isAgain = row.page.offers !== undefined;
      if (isAgain && !visit.view) return undefined;
      visit.withdraw();
      visit.page.offers = {};
      const rendering = createRenderContext(visit, isAgain ? randomUUID() : id, display);
      resetBaselines(rendering);
      const shown = report
        ? await render(rendering, report)
        : await recordingBaselines(rendering, async () => {
            if (isAgain) await renewMenu(visit);
            return render(rendering, undefined);
          });
      await visit.save({ id: rendering.pageId, owner });
      return shown;
    });
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof RunFailure)) throw error;
      const part = seen.objectGone ? undefined : partToLeaveOut(error, failedParts.size);
      if (part === undefined) return attempt(errorReportOf(visitor, error));
      failedParts.set(part, errorReportOf(visitor, error));
    }
  }
}

/**
 * Apps expect the menu's functions to run before any view, so their changes to variables are
 * undone.
 */
async function renewMenu({ context, page }: Visit): Promise<void> {
  const variables = [...context.variables];
  page.menu = await buildMenu(context);
  context.variables.splice(0, Infinity, ...variables);
}

async function render(
  rendering: RenderContext,
  report: ErrorReport | undefined,
): Promise<ShownPage> {
  const { visit, url } = rendering;
  const { view } = visit;
  const scope = new WidgetScope<unknown>(rendering, frameId);
  const { arrived } = scope;
  const isWhole = view && !report;
  await loadLabels(visit.context, view);
  const body = isWhole && (await renderBody(rendering, view.widgets));
  // Labels come after the widgets, whose functions may set the variables that they show.
  await reloadLabels(visit.context);
  const title = scope.viewTitle;
  const bareHeader = (notice?: VNode) => (
    <>
      <PageHeader title={title} />
      {notice}
    </>
  );
  const header = isWhole
    ? await withinBoundary(visit, frameId, () => viewHeader(scope, view, title), bareHeader)
    : view && bareHeader();
  const menu = await menuEntries(scope);
  const flash = takeFlash(scope);
  const reason = report ?? (view ? undefined : flash.fault);
  const multipart = view && widgetsOf(view).some(({ kind }) => kind === 'fileupload');
  // A view that fails because its object was deleted is not reported to the user as an error.
  const isOrphaned = report !== undefined && visit.page.draft?.objectGone === true;
  const main = body || (
    <Card>
      {isOrphaned ? removedViewNotice(scope) : emptyState(scope, reason, menu.length > 0)}
    </Card>
  );
  const lostInput = lostInputNotice(scope);
  const content = (
    <>
      <Form rendering={rendering} id={inputsForm} multipart={multipart}>
        <EnterKey rendering={rendering} />
      </Form>
      <input type="hidden" name={inputsField} value="sent" form={inputsForm} />
      <Form rendering={rendering} id={actionsForm} />
      {header}
      {lostInput ? (
        <Stack>
          {lostInput}
          {main}
        </Stack>
      ) : (
        main
      )}
      <FlashToasts {...flash} fault={flash.fault === reason ? undefined : flash.fault} />
    </>
  );
  const failed = !isOrphaned && (reason !== undefined || visit.failedParts.size > 0);
  return { url, view, title, menu, content, arrived, failed };
}

/**
 * The Enter key presses a form's first submit button. Without this hidden one, that could be any
 * button that binds, such as a row's.
 */
function EnterKey({ rendering: { defaultPress } }: { readonly rendering: RenderContext }) {
  const press = { ...defaultPress, id: undefined, title: undefined, tabindex: -1 };
  return (
    <Pressable class="visually-hidden" aria-hidden="true" disabled={!defaultPress} {...press}>
      {undefined}
    </Pressable>
  );
}

function removedViewNotice({ translate }: WidgetScope<unknown>) {
  return (
    <EmptyState title={translate('view.empty')}>
      <Button href={homeUrl}>{translate('view.home')}</Button>
    </EmptyState>
  );
}

function emptyState(
  { translate, context, rendering }: WidgetScope<unknown>,
  report: ErrorReport | undefined,
  hasMenu: boolean,
) {
  if (report) {
    return (
      <EmptyState icon="error" title={translate('view.not_shown')}>
        <ErrorDetails report={report} />
        <ButtonRow>
          <Button href={rendering.visit.view ? rendering.url : homeUrl}>
            {translate('view.try_again')}
          </Button>
          {rendering.visit.view && <Button href={homeUrl}>{translate('view.start_again')}</Button>}
        </ButtonRow>
      </EmptyState>
    );
  }
  if (rendering.visit.view) return <EmptyState title={translate('view.empty')} />;
  return hasMenu ? (
    <EmptyState icon="lock" title={translate('view.not_offered')}>
      <Button href={homeUrl}>{translate('view.home')}</Button>
    </EmptyState>
  ) : (
    <EmptyState title={translate('view.no_menu')}>
      <p>{translate('view.no_menu_detail', { role: context.actor.role })}</p>
    </EmptyState>
  );
}

/** Shows one widget again. Its new offers replace its old ones, and all others stand. */
export async function renderUpdate(
  visit: Visit,
  pageId: string,
  display: Display,
  widget: Widget,
): Promise<{ elementId: string; content: VNode }> {
  const scope = new WidgetScope<unknown>(createRenderContext(visit, pageId, display), widget.id);
  visit.withdraw(widget.id);
  await loadLabels(visit.context, visit.view);
  const element = await recordingBaselines(
    scope.rendering,
    async () => (await isVisible(visit.context, widget)) && renderWidget(widget, scope),
  );
  const content = (
    <>
      {element}
      <FlashToasts {...takeFlash(scope)} outOfBand />
    </>
  );
  return { elementId: scope.elementId, content };
}
