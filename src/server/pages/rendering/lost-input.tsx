/** Shows the user what they typed in inputs that the page no longer has. */
import type { VNode } from 'preact';
import type { Widget } from '../../../model/index.ts';
import { Card, Fact, Stack } from '../../ui/index.ts';
import { widgetsOf } from '../element-lookup.ts';
import { fieldLabel } from '../widgets/field.ts';
import { kindOf } from '../widgets/index.ts';
import type { WidgetScope } from './widget-scope.ts';

/** Someone else's change can hide an input, take its object from the user, or fail the whole view. */
export function lostInputNotice(scope: WidgetScope<unknown>): VNode | undefined {
  const { page, view } = scope.rendering.visit;
  const entryOf = (widget: Widget) => {
    const { id } = widget;
    const typed = page.draft?.typed[id];
    const problem = page.draft?.problems[id];
    const text = kindOf(widget).isReadable?.(widget) ? typed : undefined;
    if (scope.rendering.inputs.has(id) || (!text && problem === undefined)) return [];
    return (
      <Fact label={fieldLabel(widget, scope)}>
        {text && <span class="plain-text">{text}</span>}
        {problem && <p class="field-error">{problem}</p>}
      </Fact>
    );
  };
  const entries = view && page.draft ? widgetsOf(view).flatMap(entryOf) : [];
  if (entries.length === 0) return undefined;
  return (
    <Card
      title={scope.translate('view.unshown')}
      description={scope.translate('view.unshown_detail')}
    >
      <Stack>{entries}</Stack>
    </Card>
  );
}
