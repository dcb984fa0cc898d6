import type { Button, View } from '../../../model/index.ts';
import type { Press } from '../../ui/index.ts';
import { widgetsOf } from '../element-lookup.ts';
import { actionButton, showAction } from '../rendering/actions.tsx';
import type { RenderContext } from '../rendering/widget-scope.ts';
import type { WidgetKind } from '../widget.ts';
import { isDefault, primaryOf, type Submit } from './submit-choice.ts';

interface OfferedSubmit extends Submit {
  readonly press: Press;
}

const visibleSubmits = new WeakMap<RenderContext, OfferedSubmit[]>();

function rowOf(button: Button, view: View | undefined): number {
  const widgets = view ? widgetsOf(view) : [];
  return widgets
    .slice(0, widgets.indexOf(button))
    .findLastIndex(({ kind }) => kind !== 'button' && kind !== 'submit');
}

/** It is drawn after the whole view has been rendered, when `all` is complete. */
function SubmitButton({ submit, all }: { submit: OfferedSubmit; all: readonly Submit[] }) {
  const press = { ...submit.press, 'data-default': isDefault(submit, all) || undefined };
  return actionButton(submit.shown, press, primaryOf(all) === submit ? { tone: 'primary' } : {});
}

export const button: WidgetKind<Button> = {
  async render(widget, scope) {
    const { rendering } = scope;
    const press = scope.action(widget);
    const shown = await showAction(scope, widget);
    if (widget.kind === 'button') return actionButton(shown, press);
    const submit = { shown, press, row: rowOf(widget, rendering.visit.view) };
    const all = visibleSubmits.get(rendering) ?? [];
    visibleSubmits.set(rendering, all);
    all.push(submit);
    // Without JavaScript a form has one default button, whichever field has the focus.
    rendering.defaultPress = all.find((each) => isDefault(each, all))?.press;
    return <SubmitButton submit={submit} all={all} />;
  },
};
