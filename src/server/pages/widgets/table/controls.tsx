/** A table's search box, filters and page size. */
import type { ComponentChildren, VNode } from 'preact';
import type { Column, ScalarType, Table } from '../../../../model/index.ts';
import { Badge, Button, ButtonRow, type Press, SelectField, TextField } from '../../../ui/index.ts';
import { Form } from '../../rendering/form.tsx';
import { type WidgetScope, tokenField } from '../../rendering/widget-scope.ts';
import { textOf } from '../../display-text.ts';
import { SearchBox } from '../search-box.tsx';
import { conditionsFor, type Criteria, filterType } from './criteria.ts';
import { nameOf } from './rows.ts';
import { type Change, fieldNames, longestText, pageSizes, type TableState } from './state.ts';

type TableScope = WidgetScope<TableState>;

/** `name` gives the button an id that outlasts the change, so that it keeps the focus. */
export function offerChange(scope: TableScope, name: string, change: Change): Press {
  return { ...scope.update(change), id: `${scope.elementId}-${name}` };
}

function form(
  scope: TableScope,
  read: 'search' | 'filters' | 'pageSize',
  fields: string[],
  children: ComponentChildren,
): VNode {
  const { value } = scope.update({ read } satisfies Change, fields);
  return (
    <Form rendering={scope.rendering} class={`table-${read.toLowerCase()}`}>
      <input type="hidden" name={tokenField} value={value} />
      {children}
    </Form>
  );
}

export function toolbar(
  scope: TableScope,
  state: TableState,
  { selector, filterCount }: Criteria,
): VNode {
  const { translate } = scope;
  const isOpen = state.filtersOpen === true;
  const search = (
    <SearchBox
      scope={scope}
      name={fieldNames.search}
      value={state.search}
      maxlength={longestText}
    />
  );
  return (
    <div class="table-toolbar">
      {form(scope, 'search', [fieldNames.search], search)}
      <Button
        icon="filter"
        appearance={isOpen ? 'tonal' : 'outlined'}
        aria-expanded={isOpen ? 'true' : 'false'}
        {...offerChange(scope, 'filters', { set: { filtersOpen: !isOpen } })}
      >
        {translate('table.filters')}
        {filterCount > 0 && <Badge tone="primary">{filterCount}</Badge>}
      </Button>
      {selector && (
        <Button appearance="text" {...offerChange(scope, 'clear', { clear: true })}>
          {translate('table.clear')}
        </Button>
      )}
    </div>
  );
}

function filterRow(
  scope: TableScope,
  column: Column,
  heading: string,
  type: ScalarType,
  state: TableState,
  error?: string,
): VNode {
  const { context, translate, elementId } = scope;
  const filter = state.filters?.[column.id];
  const names = fieldNames.filter(column.id);
  const field = (name: string) => ({ id: `${elementId}-${name}`, name, hideLabel: true });
  const conditions = conditionsFor(type).flatMap((each) => [each, `not_${each}`] as const);
  const options =
    type.kind === 'enum'
      ? context.enumMembers(type.name)
      : type.kind === 'bool'
        ? [true, false]
        : undefined;
  const input = {
    type: type.kind === 'date' || type.kind === 'datetime' ? 'date' : 'text',
    maxlength: longestText,
    autocomplete: 'off',
  };
  const isRange = conditions.includes('between');
  return (
    <div class="table-filter">
      <span class="field-label" aria-hidden="true">
        {heading}
      </span>
      <SelectField
        {...field(names.condition)}
        label={translate('table.condition', { column: heading })}
        choices={conditions.map((value) => ({ value, label: translate(`table.${value}`) }))}
        value={filter && `${filter.negated ? 'not_' : ''}${filter.condition}`}
      />
      <div class="table-filter-values">
        {options ? (
          <SelectField
            {...field(names.value)}
            label={heading}
            choices={[
              { value: '', label: '' },
              ...options.map((option) => ({
                value: String(option),
                label: textOf(context, option, type),
              })),
            ]}
            value={filter?.value}
            error={error}
          />
        ) : (
          <TextField
            {...field(names.value)}
            {...input}
            label={heading}
            value={filter?.value}
            error={error}
          />
        )}
        {isRange && <span class="muted">{translate('table.and')}</span>}
        {isRange && (
          <TextField
            {...field(names.upper)}
            {...input}
            label={translate('table.upper_limit', { column: heading })}
            value={filter?.upper}
          />
        )}
      </div>
    </div>
  );
}

export function filterPanel(
  scope: TableScope,
  headings: ReadonlyMap<Column, string>,
  state: TableState,
  { problems }: Criteria,
): VNode {
  const { context, translate, elementId } = scope;
  const fields = [
    fieldNames.match,
    ...[...headings.keys()].flatMap(({ id }) => Object.values(fieldNames.filter(id))),
  ];
  const panel = (
    <>
      {[...headings].map(([column, heading]) => {
        const type = filterType(context, column);
        const name = heading || nameOf(column);
        return type && filterRow(scope, column, name, type, state, problems.get(column.id));
      })}
      <ButtonRow>
        <SelectField
          id={`${elementId}-match`}
          name={fieldNames.match}
          label={translate('table.match')}
          hideLabel
          choices={[
            { value: 'all', label: translate('table.match_all') },
            { value: 'any', label: translate('table.match_any') },
          ]}
          value={state.matchAny ? 'any' : 'all'}
        />
        <Button id={`${elementId}-apply`} tone="primary">
          {translate('input.apply')}
        </Button>
      </ButtonRow>
    </>
  );
  return form(scope, 'filters', fields, panel);
}

/** Offers the sizes up to the first that shows every row. */
export function pageSizeChoice(
  scope: TableScope,
  table: Table,
  pageSize: number,
  total: number,
): ComponentChildren {
  const sizes = pageSizes(table).filter(
    (size, index, all) => size <= pageSize || (all[index - 1] ?? 0) < total,
  );
  if (total <= (sizes[0] ?? 0)) return undefined;
  const choice = (
    <>
      <SelectField
        id={`${scope.elementId}-size`}
        name={fieldNames.pageSize}
        label={scope.translate('table.page_size')}
        choices={sizes.map((size) => ({ value: String(size), label: String(size) }))}
        value={String(pageSize)}
        hx-post={scope.rendering.url}
      />
      <noscript>
        <Button small>{scope.translate('input.apply')}</Button>
      </noscript>
    </>
  );
  return form(scope, 'pageSize', [fieldNames.pageSize], choice);
}
