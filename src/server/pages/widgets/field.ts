/** What every input has in common. */
import type { Input, Widget } from '../../../model/index.ts';
import { Entity, type Value } from '../../../runtime/index.ts';
import { isRestricted, rootOf, shownFrom, valuesAlong } from '../bindings.ts';
import { bindingOf } from '../element-lookup.ts';
import type { InputOptions, WidgetScope } from '../rendering/widget-scope.ts';
import { tokenOf } from '../state/offers.ts';

/** Offers the input, unless `@Restrict` withholds its object, and gives its control's props. */
export async function offerField(widget: Input, scope: WidgetScope, options?: InputOptions) {
  const { context } = scope;
  const { binding } = widget;
  const captions = {
    label: fieldLabel(widget, scope),
    hideLabel: widget.label === undefined,
    tooltip: scope.label(widget.tooltip),
    description: scope.label(widget.description),
  };
  if (binding && (await isRestricted(context, binding)))
    return {
      props: { ...captions, id: `input-${widget.id}`, name: '', disabled: true },
      value: null,
      show: (text: string) => text,
    };
  const root = binding ? await rootOf(context, binding) : null;
  const { control, error, show, upload } = scope.input(root, options);
  const value: Value = binding ? await shownFrom(context, binding, root) : null;
  // By this the browser tells whether the input of the next page edits the same object.
  const owners = (await valuesAlong(context, root, binding?.steps ?? [])).slice(0, -1);
  const subject = tokenOf(owners.map((owner) => (owner instanceof Entity ? owner.id : null)));
  const props = { ...captions, ...control, error, 'data-subject': subject };
  return { props, value, show, upload };
}

/** Without a label, the name of what it is bound to. */
export function fieldLabel(widget: Widget, scope: WidgetScope<unknown>): string {
  const binding = bindingOf(widget);
  const label = 'label' in widget ? scope.label(widget.label) : undefined;
  const variable = binding?.kind === 'variable' ? binding.variable.name : undefined;
  return label ?? binding?.steps.at(-1)?.name ?? variable ?? widget.kind;
}
