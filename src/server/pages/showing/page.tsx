/** Renders a stored page, in a transaction of its own: a fault in showing undoes no action. */
import { randomUUID } from 'node:crypto';
import type { ComponentChildren, VNode } from 'preact';
import type { View, Widget } from '../../../model/index.ts';
import { RunFailure } from '../../../runtime/index.ts';
import {
  Button,
  Card,
  EmptyState,
  type MenuEntry,
  PageHeader,
  Pressable,
  Stack,
} from '../../ui/index.ts';
import { faultOf } from '../acting/faults.ts';
import { workOutMenu } from '../acting/menu.ts';
import { homeUrl, pageUrl } from '../addresses.ts';
import { isVisible } from '../bindings.ts';
import { loadLabels, reloadLabels } from '../labels.ts';
import { widgetsOf } from '../parts.ts';
import { frameId } from '../state/offers.ts';
import { readPage } from '../state/page-table.ts';
import type { Fault } from '../state/page.ts';
import { Visit, type Visitor } from '../state/visit.ts';
import { recordingBaselines, resetBaselines } from './baselines.ts';
import { Form } from './form.tsx';
import { menuEntries, viewHeader } from './frame.tsx';
import { renderBody, renderGrid, renderWidget } from './grid.tsx';
import { FaultDetails, type NewsProps, NewsToasts } from './news.tsx';
import { actionsForm, inputsForm, Scope, type Stage } from './scope.ts';
import { unshownEntries } from './unshown-entries.tsx';

export type Display = Pick<Stage, 'hiddenFields' | 'map'>;

export interface ShownPage {
  readonly url: string;
  readonly view?: View;
  readonly title: string;
  readonly menu: readonly MenuEntry[];
  readonly content: ComponentChildren;
  readonly arrived: boolean;
  readonly failed: boolean;
}

function stageOf(visit: Visit, pageId: string, display: Display): Stage {
  const url = pageUrl(visit.page.view, pageId);
  const grid: Stage['grid'] = (all) => renderGrid(stage, all);
  const stage: Stage = { ...display, visit, pageId, url, inputs: new Map(), grid };
  return stage;
}

function takeNews(scope: Scope<unknown>): NewsProps {
  const { downloads, ...news } = scope.stage.visit.takeNews();
  return { ...news, files: downloads.map((f) => ({ name: f.name ?? '', url: scope.file(f) })) };
}

/** Nothing if the page has expired, or was of a view that has gone. */
export async function showPage(
  visitor: Visitor,
  id: string,
  display: Display,
): Promise<ShownPage | undefined> {
  const { runtime, actor, owner } = visitor;
  const attempt = (fault?: Fault) =>
    runtime.transaction({ actor, isolation: 'snapshot' }, async (context) => {
      const row = await readPage(context, { id, owner });
      if (!row) return undefined;
      const visit = await Visit.resume(context, row.page);
      // Another document may still stand on a page that has been shown, so this one gets a copy.
      const isAgain = row.page.offers !== undefined;
      if (isAgain && !visit.view) return undefined;
      visit.withdraw();
      visit.page.offers = {};
      const stage = stageOf(visit, isAgain ? randomUUID() : id, display);
      resetBaselines(stage);
      const shown = fault
        ? await render(stage, fault)
        : await recordingBaselines(stage, async () => {
            if (isAgain) await renewMenu(visit);
            return render(stage, undefined);
          });
      await visit.save({ id: stage.pageId, owner });
      return shown;
    });
  return attempt().catch((error: unknown) => {
    if (error instanceof RunFailure) return attempt(faultOf(visitor, error));
    throw error;
  });
}

/** Apps expect the menu's functions to run before any view, so the view must not feel them. */
async function renewMenu({ context, page }: Visit): Promise<void> {
  const variables = [...context.variables];
  page.menu = await workOutMenu(context);
  context.variables.splice(0, Infinity, ...variables);
}

async function render(stage: Stage, fault: Fault | undefined): Promise<ShownPage> {
  const { visit, url } = stage;
  const { view } = visit;
  const scope = new Scope<unknown>(stage, frameId);
  const { arrived } = scope;
  const isWhole = view && !fault;
  await loadLabels(visit.context, view);
  const body = isWhole && (await renderBody(stage, view.widgets));
  // Labels come after the widgets, whose functions may set the variables that they show.
  await reloadLabels(visit.context);
  const title = scope.viewTitle;
  const header = isWhole
    ? await viewHeader(scope, view, title)
    : view && <PageHeader title={title} />;
  const menu = await menuEntries(scope);
  const news = takeNews(scope);
  const reason = fault ?? (view ? undefined : news.fault);
  const multipart = view && widgetsOf(view).some(({ kind }) => kind === 'fileupload');
  // A view that fails for want of a deleted object is no fault to report to the user.
  const isOrphaned = fault !== undefined && visit.page.draft?.objectGone === true;
  const main = body || (
    <Card>{isOrphaned ? orphaned(scope) : absence(scope, reason, menu.length > 0)}</Card>
  );
  const unshown = unshownEntries(scope);
  const content = (
    <>
      <Form stage={stage} id={inputsForm} multipart={multipart}>
        <EnterKey stage={stage} />
      </Form>
      <Form stage={stage} id={actionsForm} />
      {header}
      {unshown ? (
        <Stack>
          {unshown}
          {main}
        </Stack>
      ) : (
        main
      )}
      <NewsToasts {...news} fault={news.fault === reason ? undefined : news.fault} />
    </>
  );
  return { url, view, title, menu, content, arrived, failed: reason !== undefined && !isOrphaned };
}

/** A browser presses a form's first button, which would otherwise be any that binds, such as a row's. */
function EnterKey({ stage: { defaultPress } }: { readonly stage: Stage }) {
  const press = { ...defaultPress, id: undefined, title: undefined, tabindex: -1 };
  return (
    <Pressable class="visually-hidden" aria-hidden="true" disabled={!defaultPress} {...press}>
      {undefined}
    </Pressable>
  );
}

function orphaned({ say }: Scope<unknown>) {
  return (
    <EmptyState title={say('view.empty')}>
      <Button href={homeUrl}>{say('view.home')}</Button>
    </EmptyState>
  );
}

function absence(
  { say, context, stage }: Scope<unknown>,
  fault: Fault | undefined,
  hasMenu: boolean,
) {
  if (fault) {
    return (
      <EmptyState icon="error" title={say('view.not_shown')}>
        <FaultDetails fault={fault} />
        <Button href={stage.visit.view ? stage.url : homeUrl}>{say('view.try_again')}</Button>
      </EmptyState>
    );
  }
  if (stage.visit.view) return <EmptyState title={say('view.empty')} />;
  return hasMenu ? (
    <EmptyState icon="lock" title={say('view.not_offered')}>
      <Button href={homeUrl}>{say('view.home')}</Button>
    </EmptyState>
  ) : (
    <EmptyState title={say('view.no_menu')}>
      <p>{say('view.no_menu_detail', { role: context.actor.role })}</p>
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
  const scope = new Scope<unknown>(stageOf(visit, pageId, display), widget.id);
  visit.withdraw(widget.id);
  await loadLabels(visit.context, visit.view);
  const element = await recordingBaselines(
    scope.stage,
    async () => (await isVisible(visit.context, widget)) && renderWidget(widget, scope),
  );
  const content = (
    <>
      {element}
      <NewsToasts {...takeNews(scope)} aside />
    </>
  );
  return { elementId: scope.elementId, content };
}
