/** A choice of one option. If there are many, it offers only those that its user has searched for. */
import type { Select } from '../../../../model/index.ts';
import { Entity } from '../../../../runtime/index.ts';
import {
  Button,
  type Choice,
  ComboboxField,
  ComboboxResults,
  SelectField,
  type SelectFieldProps,
} from '../../../ui/index.ts';
import { shownBinding } from '../../bindings.ts';
import { pageLimits } from '../../limits.ts';
import {
  type InputOptions,
  inputsForm,
  tokenField,
  type WidgetScope,
} from '../../rendering/widget-scope.ts';
import type { WidgetKind } from '../../widget.ts';
import { offerField } from '../field.ts';
import { asBound, isBound, type Option, OptionSource, typeOf } from './options.ts';
import { searchOptions } from './search.ts';

function inputOptions(widget: Select, options: readonly Option[]): InputOptions {
  const values = new Map(options.map(({ key, value }) => [key, value]));
  return { type: typeOf(widget.options), values };
}

const choiceOf = ({ key, label }: Option): Choice => ({ value: key, label });

const noChoice = ({ translate }: WidgetScope): Choice => ({
  value: '',
  label: translate('value.none'),
});

/** `found` has one more than `limit`, if there are more. */
function resultsOf(scope: WidgetScope, found: readonly Option[], text: string, limit: number) {
  const choices = found.slice(0, limit).map(choiceOf);
  const hasMore = found.length > limit;
  const next = Math.min(2 * limit, pageLimits.listedOptions);
  return {
    id: scope.resultsId,
    text,
    choices: text === '' ? [noChoice(scope), ...choices] : choices,
    count: choices.length,
    hasMore,
    nextLimit: hasMore && next > limit ? next : undefined,
  };
}

async function listing(scope: WidgetScope, source: OptionSource, options: readonly Option[]) {
  const { context, widget } = source;
  const { props, value, show } = await offerField(widget, scope, inputOptions(widget, options));
  const current = options.find((option) => isBound(context, widget, option.value, value));
  const choices = [noChoice(scope), ...options.map(choiceOf)];
  const isListed = (key: string) => choices.some((choice) => choice.value === key);
  return { ...props, choices, value: show(current?.key ?? '', isListed) };
}

/** Whatever the search, it also has the bound option, and one that was chosen but is yet to be bound. */
async function searching(scope: WidgetScope, source: OptionSource, first: readonly Option[]) {
  const { widget } = source;
  const { props, value, show } = await offerField(widget, scope, inputOptions(widget, []));
  if ('disabled' in props) return { field: { ...props, choices: [noChoice(scope)] } };
  const search = scope.search();
  const limit = pageLimits.foundOptions;
  const found = search.text === '' ? first : await searchOptions(source, search.text, limit + 1);
  const current = await source.boundTo(value);
  const key = show(current?.key ?? '');
  const chosen = key === current?.key ? undefined : await source.withKey(key);
  const listed = [chosen ?? [], current ?? [], found.slice(0, limit)].flat();
  const options = [...new Map(listed.map((option) => [option.key, option])).values()];
  scope.addOptions(inputOptions(widget, options));
  const choices = [noChoice(scope), ...options.map(choiceOf)];
  const results = resultsOf(scope, found, search.text, limit);
  return { field: { ...props, choices, value: key }, combobox: { search, results } };
}

export const select: WidgetKind<Select> = {
  async render(widget, scope) {
    const source = await OptionSource.of(scope.context, widget);
    const first = await source.first(pageLimits.listedOptions + 1);
    const { field, combobox } =
      first.length > pageLimits.listedOptions
        ? await searching(scope, source, first)
        : { field: await listing(scope, source, first), combobox: undefined };
    const control = (props: SelectFieldProps) =>
      combobox ? <ComboboxField {...props} {...combobox} /> : <SelectField {...props} />;
    if (!widget.submitOnChange) return control(field);

    const press = scope.press({ binds: true });
    return (
      <>
        {control({
          ...field,
          'hx-post': scope.rendering.url,
          'hx-include': `#${inputsForm}`,
          'hx-vals': JSON.stringify({ [tokenField]: press.value }),
          'hx-encoding': 'multipart/form-data',
          'hx-target': 'body',
          'hx-sync': 'body:drop',
        })}
        <noscript>
          <Button small {...press}>
            {scope.translate('input.apply')}
          </Button>
        </noscript>
      </>
    );
  },

  async search(widget, scope, { text, limit, chosen }) {
    const found = await searchOptions(
      await OptionSource.of(scope.context, widget),
      text,
      limit + 1,
    );
    scope.addOptions(inputOptions(widget, found.slice(0, limit)), chosen);
    return <ComboboxResults {...resultsOf(scope, found, text, limit)} />;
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
    const current = await (await OptionSource.of(context, widget)).boundTo(value);
    return current?.label === '' ? undefined : current?.label;
  },
};
