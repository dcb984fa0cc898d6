import type { ElementType, Select, SelectOptions } from '../../../model/index.ts';
import {
  type Collection,
  type Context,
  conversion,
  entitiesIn,
  Entity,
  findMatching,
  LimitExceeded,
  type Value,
} from '../../../runtime/index.ts';
import { Button, SelectField } from '../../ui/index.ts';
import { shownAt, shownBinding } from '../bindings.ts';
import { pageLimits } from '../limits.ts';
import { inputsForm, optionKey, tokenField } from '../rendering/widget-scope.ts';
import type { WidgetKind } from '../widget.ts';
import { textOf } from '../display-text.ts';
import { offerField } from './field.ts';

const typeOf = (options: SelectOptions): ElementType =>
  options.kind === 'enum' ? { kind: 'enum', name: options.name } : options.element;

async function valuesOf(context: Context, options: SelectOptions): Promise<readonly Value[]> {
  if (options.kind === 'enum') return options.members;
  const all = (await shownBinding(context, options.source)) as Collection | Value[] | null;
  if (all === null || Array.isArray(all)) return all?.filter((value) => value !== null) ?? [];
  const { shape, source } = all;
  if (source.kind !== 'selection') return entitiesIn(context, all);
  const window = { order: source.order, limit: pageLimits.selectOptions + 1 };
  return findMatching(context, shape, source.selector, window);
}

async function labelsOf(context: Context, options: SelectOptions, values: readonly Value[]) {
  if (options.kind === 'enum' || options.display.length === 0)
    return values.map((value) => textOf(context, value, typeOf(options)));
  const columns: string[][] = [];
  for (const { steps, type } of options.display)
    columns.push(
      (await shownAt(context, values, steps)).map((value) => textOf(context, value, type)),
    );
  return values.map((_, row) =>
    columns
      .map((column) => column[row])
      .filter(Boolean)
      .join(' '),
  );
}

/** The binding may be of a wider type than the options. */
function asBound(context: Context, { binding, options }: Select, value: Value): Value {
  const from = typeOf(options);
  return binding && binding.type.kind !== from.kind
    ? conversion(from, binding.type)(context, value)
    : value;
}

const isSame = (a: Value, b: Value) =>
  a instanceof Entity && b instanceof Entity ? a.id === b.id : a === b;

export const select: WidgetKind<Select> = {
  async render(widget, scope) {
    const { context, rendering } = scope;
    const values = await valuesOf(context, widget.options);
    if (values.length > pageLimits.selectOptions) {
      throw new LimitExceeded(
        `The <select> at ${widget.file}:${widget.line} has more than ${pageLimits.selectOptions} options. Narrow its source, or use a table`,
      );
    }
    const labels = await labelsOf(context, widget.options, values);
    const options = values.map((option, position) => {
      const label = labels[position] ?? '';
      return { option, label, value: optionKey(option, label, position) };
    });
    const { props, value, show } = await offerField(widget, scope, {
      type: typeOf(widget.options),
      values: new Map(options.map(({ value: key, option }) => [key, option])),
    });
    const current = options.find(({ option }) => isSame(asBound(context, widget, option), value));
    const field = {
      ...props,
      choices: [{ value: '', label: scope.translate('value.none') }, ...options],
      value: show(current?.value ?? ''),
    };
    if (!widget.submitOnChange) return <SelectField {...field} />;

    const press = scope.press({ binds: true });
    return (
      <>
        <SelectField
          {...field}
          hx-post={rendering.url}
          hx-include={`#${inputsForm}`}
          hx-vals={JSON.stringify({ [tokenField]: press.value })}
          hx-encoding="multipart/form-data"
          hx-target="body"
          hx-sync="body:drop"
        />
        <noscript>
          <Button small {...press}>
            {scope.translate('input.apply')}
          </Button>
        </noscript>
      </>
    );
  },

  /** A value that `@Restrict` hides shows as no choice, and leaving that must not clear it. */
  async read(widget, { context, chosen, bound, isEdited }) {
    const { binding } = widget;
    if (chosen !== null || isEdited || !binding) return { value: asBound(context, widget, chosen) };
    const isHidden = bound instanceof Entity && (await shownBinding(context, binding)) === null;
    return isHidden ? { value: bound, unchanged: true } : { value: null };
  },

  /** The select would not show a value that is not among its options, so neither does this. */
  async describe(widget, context, value) {
    if (value === null) return '';
    const options = await valuesOf(context, widget.options);
    const current = options.find((option) => isSame(asBound(context, widget, option), value));
    if (current === undefined) return undefined;
    const [label] = await labelsOf(context, widget.options, [current]);
    return label === '' ? undefined : label;
  },
};
