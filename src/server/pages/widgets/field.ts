/** What every input has in common. */
import type { Input } from '../../../model/index.ts';
import type { Value } from '../../../runtime/index.ts';
import { isWithheld, shownBinding } from '../bindings.ts';
import type { Scope } from '../showing/scope.ts';

type Options = Parameters<Scope['input']>[0];

/** Offers the input, unless `@Restrict` withholds its object, and gives its control's props. */
export async function offerField(widget: Input, scope: Scope, options?: Options) {
  const { binding } = widget;
  const label = scope.label(widget.label);
  const captions = {
    label: label ?? binding?.steps.at(-1)?.name ?? variableName(widget),
    hideLabel: label === undefined,
    tooltip: scope.label(widget.tooltip),
    description: scope.label(widget.description),
  };
  if (binding && (await isWithheld(scope.x, binding)))
    return {
      props: { ...captions, id: `input-${widget.id}`, name: '', disabled: true },
      value: null,
    };
  const { control, error, typed, upload } = scope.input(options);
  const value: Value = binding ? await shownBinding(scope.x, binding) : null;
  return { props: { ...captions, ...control, error }, value, typed, upload };
}

function variableName({ binding, kind }: Input): string {
  return binding?.kind === 'variable' ? binding.variable.name : kind;
}
