/** The widgets that show no value. */
import type { Break, PlaceholderWidget, WidgetGroup } from '../../../model/index.ts';
import { Card, IconButton, Notice } from '../../ui/index.ts';
import type { WidgetKind } from '../widget.ts';

export const widgetGroup: WidgetKind<WidgetGroup> = {
  standsAlone: true,
  async render(group, scope) {
    const grid = await scope.rendering.grid(group.widgets);
    const label = scope.translate(group.print ? 'view.print' : 'view.save_pdf');
    const print = (group.print || group.pdfExport) && (
      <IconButton small type="button" icon="print" label={label} data-prints={scope.elementId} />
    );
    return (
      grid && (
        <div class={group.border ? undefined : 'borderless'}>
          <Card title={scope.label(group.title)} actions={print || undefined}>
            {grid}
          </Card>
        </div>
      )
    );
  },
};

export const lineBreak: WidgetKind<Break> = {
  render: ({ render, label, tooltip, description }, scope) => (
    <>
      {render !== 'none' && <hr class={`rule-${render}`} />}
      {label !== undefined && (
        <h2 class="rule-heading" title={scope.label(tooltip)}>
          {scope.label(label)}
        </h2>
      )}
      {description !== undefined && <p class="muted">{scope.label(description)}</p>}
    </>
  ),
};

export const placeholder: WidgetKind<PlaceholderWidget> = {
  render: ({ label, element }, scope) => (
    <Notice title={scope.label(label)}>{scope.translate('view.unsupported', { element })}</Notice>
  ),
};
