/** One field of a report's form. What is entered in it stays in the page's draft. */
import { mayRunReport, type ReportInput, type SelectOptions } from '../../../../model/index.ts';
import { Checkbox, SelectField, TextField } from '../../../ui/index.ts';
import { inputsForm, tokenField, type WidgetScope } from '../../rendering/widget-scope.ts';
import { NotOffered } from '../../state/offers.ts';
import type { WidgetKind } from '../../widget.ts';
import { select } from '../select/index.tsx';
import { readEntries, selectFor } from './entries.ts';

const inputTypes = { date: 'date', datetime: 'datetime-local', string: 'text', uuid: 'text' };

function entriesOf({ report }: ReportInput, { context, rendering }: WidgetScope) {
  return readEntries(context, report, rendering.visit.page.draft?.typed ?? {});
}

/** Has the list made again whenever a field that it may depend on is changed. */
function refresher({ report, parameter }: ReportInput, scope: WidgetScope) {
  const inputs = report.parameters.filter((other) => other.setter && other !== parameter);
  const hasSource = parameter.options?.kind === 'collection' && parameter.options.source;
  if (inputs.length === 0 || !hasSource) return undefined;
  const press = scope.updateWithInputs();
  return (
    <span
      hx-post={scope.rendering.url}
      hx-trigger={inputs.map(({ id }) => `change from:#widget-${id}`).join(', ')}
      hx-include={`#${inputsForm}`}
      hx-vals={JSON.stringify({ [tokenField]: press.value })}
      hx-sync="this:replace"
    />
  );
}

async function choice(widget: ReportInput, scope: WidgetScope, options: SelectOptions) {
  const { report, parameter } = widget;
  const { waiting } = await entriesOf(widget, scope);
  const field = waiting.has(parameter) ? (
    <SelectField
      {...scope.input(null).control}
      label={scope.label(parameter.label)}
      description={scope.translate('reports.fill_first')}
      choices={[{ value: '', label: scope.translate('value.none') }]}
    />
  ) : (
    await select.render(selectFor(report, parameter, options), scope)
  );
  return [field, refresher(widget, scope)];
}

export const reportInput: WidgetKind<ReportInput> = {
  render(widget, scope) {
    const { label, type, options } = widget.parameter;
    if (!mayRunReport(widget.report, scope.context.actor.role)) return undefined;
    if (options) return choice(widget, scope, options);
    const { control, error, show } = scope.input(null);
    const props = { ...control, error, label: scope.label(label) };
    if (type === 'boolean') return <Checkbox {...props} checked={show('') !== ''} />;
    return <TextField {...props} type={inputTypes[type]} value={show('')} autocomplete="off" />;
  },

  async search(widget, scope, search) {
    const { report, parameter } = widget;
    if (!parameter.options || !select.search || !mayRunReport(report, scope.context.actor.role))
      throw new NotOffered(`a search of the report ${report.folder}`);
    await entriesOf(widget, scope);
    return select.search(selectFor(report, parameter, parameter.options), scope, search);
  },
};
