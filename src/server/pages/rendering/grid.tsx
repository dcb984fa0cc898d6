import type { ComponentChildren, VNode } from 'preact';
import type { Widget } from '../../../model/index.ts';
import { Card, Grid, GridItem, Stack } from '../../ui/index.ts';
import { isVisible } from '../bindings.ts';
import { sourceLineOf } from '../element-lookup.ts';
import { kindOf } from '../widgets/index.ts';
import { withinBoundary } from './error-boundary.tsx';
import { WidgetScope, type RenderContext } from './widget-scope.ts';

/** The widget in the element that an update replaces. */
export async function renderWidget(widget: Widget, scope: WidgetScope<unknown>): Promise<VNode> {
  const content = await scope.context.profiler.measure(sourceLineOf(widget), () =>
    kindOf(widget).render(widget, scope),
  );
  return (
    <div class={`widget widget-${widget.kind}`} id={scope.elementId}>
      {content}
    </div>
  );
}

interface Rendered {
  readonly widget: Widget;
  readonly element: VNode;
}

/** A hidden widget is skipped before any of its bindings is evaluated. */
async function renderVisible(
  rendering: RenderContext,
  widgets: readonly Widget[],
): Promise<Rendered[]> {
  const rendered: Rendered[] = [];
  for (const widget of widgets) {
    const element = await withinBoundary(
      rendering.visit,
      widget.id,
      async () =>
        (await isVisible(rendering.visit.context, widget)) &&
        renderWidget(widget, new WidgetScope(rendering, widget.id)),
      (notice) => notice,
    );
    if (element) rendered.push({ widget, element });
  }
  return rendered;
}

/** Splits a list wherever an item does not belong with the one before. */
function runsOf<T>(items: readonly T[], together: (before: T, item: T) => boolean): T[][] {
  const runs: T[][] = [];
  for (const item of items) {
    const run = runs.at(-1);
    const before = run?.at(-1);
    if (run && before !== undefined && together(before, item)) run.push(item);
    else runs.push([item]);
  }
  return runs;
}

const isPlaced = ({ widget: { layout } }: Rendered) =>
  Object.keys({ ...layout.columns, ...layout.offsets }).length > 0;

const isButton = ({ widget }: Rendered) => widget.kind === 'button' || widget.kind === 'submit';

const standsAlone = ({ widget }: Rendered) => kindOf(widget).standsAlone === true;

/** Buttons that the view does not place share a row. */
function onGrid(rendered: readonly Rendered[]): VNode {
  const isLoose = (each: Rendered) => isButton(each) && !isPlaced(each);
  return (
    <Grid>
      {runsOf(rendered, (a, b) => isLoose(a) && isLoose(b)).map((run) =>
        run.every(isLoose) ? (
          <GridItem>
            <div class="button-row">
              {run.map(({ widget, element }) => (
                <div id={widget.htmlId}>{element}</div>
              ))}
            </div>
          </GridItem>
        ) : (
          run.map(({ widget, element }) => (
            <GridItem id={widget.htmlId} {...widget.layout}>
              {element}
            </GridItem>
          ))
        ),
      )}
    </Grid>
  );
}

/** Undefined if no widget is visible. */
export async function renderGrid(
  rendering: RenderContext,
  widgets: readonly Widget[],
): Promise<ComponentChildren> {
  const rendered = await renderVisible(rendering, widgets);
  return rendered.length > 0 ? onGrid(rendered) : undefined;
}

/** As `renderGrid`, with each run of plain widgets on a card. Placed neighbours stay on one grid. */
export async function renderBody(
  rendering: RenderContext,
  widgets: readonly Widget[],
): Promise<ComponentChildren> {
  const rendered = await renderVisible(rendering, widgets);
  if (rendered.length === 0) return undefined;
  const isBreak = ({ widget }: Rendered) => widget.kind === 'break';
  const runs = runsOf(
    rendered,
    (a, b) => standsAlone(a) === standsAlone(b) || (isPlaced(a) && isPlaced(b)),
  );
  const needsCard = (run: Rendered[]) =>
    run.some((each) => !standsAlone(each) && !isButton(each) && !isBreak(each));
  return (
    <Stack>{runs.map((run) => (needsCard(run) ? <Card>{onGrid(run)}</Card> : onGrid(run)))}</Stack>
  );
}
