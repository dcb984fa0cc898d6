/** The data table. */
import type { ComponentChildren } from 'preact';
import { type Column, everything, type Table } from '../../../../model/index.ts';
import type { Collection, Entity } from '../../../../runtime/index.ts';
import {
  Button,
  Card,
  DataTable,
  EmptyState,
  Pressable,
  type TableColumn,
} from '../../../ui/index.ts';
import { isVisible, readBinding, writeBinding } from '../../bindings.ts';
import {
  actionButton,
  actionButtons,
  showActions,
  type ShownAction,
} from '../../rendering/actions.tsx';
import {
  collectionOf,
  countOf,
  matching,
  type Page,
  pageOf,
} from '../../rendering/collection-queries.ts';
import { Markdown } from '../../rendering/markdown.tsx';
import type { WidgetScope } from '../../rendering/widget-scope.ts';
import type { WidgetKind } from '../../widget.ts';
import { offerPager, refreshTimer } from '../pagination.tsx';
import { filterPanel, offerChange, pageSizeChoice, toolbar } from './controls.tsx';
import { comparablePaths, criteriaOf } from './criteria.ts';
import { exportOf, type Shown } from './export.ts';
import { cellTexts, exactly, nameOf, readably, sortOf } from './rows.ts';
import { type Change, changed, pageSizes, type TableState, withoutFilters } from './state.ts';

type TableScope = WidgetScope<TableState>;

/** Filters last for the whole visit unless the view resets them. Arriving always starts at page 1. */
function currentState({ resetFilters }: Table, scope: TableScope): TableState {
  const { state = {}, rendering } = scope;
  const isNewPage = state.shownOn !== undefined && state.shownOn !== rendering.pageId;
  if (!isNewPage) return state;
  if (resetFilters) return withoutFilters(state);
  return scope.arrived ? { ...state, page: 1, filtersOpen: false } : state;
}

async function headingsOf({ columns }: Table, scope: TableScope): Promise<Map<Column, string>> {
  const headings = new Map<Column, string>();
  for (const column of columns) {
    if (await isVisible(scope.context, column))
      headings.set(column, scope.label(column.heading) ?? nameOf(column));
  }
  return headings;
}

async function isSearchable(
  { searchEnabled, searchRowLimit }: Table,
  { context }: TableScope,
  all: Collection,
) {
  if (searchEnabled && (await readBinding(context, searchEnabled)) !== true) return false;
  return searchRowLimit === undefined || (await countOf(context, all)) <= searchRowLimit;
}

/** So few rows are taken in at a glance. */
const fewRows = 5;

/** The controls stay while they are open, and when the view asks for them or reads their result. */
function isWorthSearching(
  { searchEnabled, filterDestination }: Table,
  { filtersOpen }: TableState,
  { total, pageSize }: Omit<Page, 'objects'>,
): boolean {
  const isWanted = filtersOpen === true || (searchEnabled ?? filterDestination) !== undefined;
  return total > (isWanted ? 0 : Math.min(fewRows, pageSize));
}

/** A date and a time fit, and so do most names. */
const longestShortText = 24;

function kindOfColumn({ paths }: Column, texts: readonly string[]): TableColumn['kind'] {
  if (paths.every(({ type }) => ['int', 'bigint', 'decimal'].includes(type.kind))) return 'number';
  if (texts.some(({ length }) => length > longestShortText)) return 'long';
  // A date, a code or a phone number is hard to read on two lines.
  return texts.some((text) => /\d[- ]\d|\S-\d/.test(text)) ? 'unbroken' : 'short';
}

function sortControl(
  scope: TableScope,
  column: Column,
  heading: string,
  sort: ReturnType<typeof sortOf>,
): Pick<TableColumn, 'sorted' | 'sort'> {
  if (comparablePaths(scope.context, column).length === 0) return {};
  const isSorted = sort.column === column;
  const next = { column: column.id, descending: isSorted && !sort.descending };
  return {
    sorted: isSorted ? (sort.descending ? 'descending' : 'ascending') : undefined,
    sort: {
      ...offerChange(scope, `sort-${column.id}`, { set: { sort: next, page: 1 } }),
      'aria-label': heading ? undefined : nameOf(column),
    },
  };
}

async function bodyRows(
  table: Table,
  scope: TableScope,
  columns: readonly Column[],
  objects: readonly Entity[],
) {
  const { context } = scope;
  const texts = await cellTexts(context, columns, objects, readably);
  const rowActions = await showActions(scope, table.rowActions);
  const cellActions: ShownAction[][] = [];
  for (const column of columns) cellActions.push(await showActions(scope, column.cellActions));
  const exact =
    cellActions.flat().length > 0 ? await cellTexts(context, columns, objects, exactly) : [];

  const rows = objects.map((item, row): ComponentChildren[] => [
    ...columns.map(({ allowMarkdown }, position) => {
      const text = texts[row]?.[position] ?? '';
      const content = allowMarkdown ? <Markdown inline text={text} /> : text;
      const [first, ...others] = text === '' ? [] : (cellActions[position] ?? []);
      if (!first) return content;
      const offer = ({ action }: ShownAction) => scope.action(action, item, exact[row]?.[position]);
      return (
        <>
          <Pressable class="table-link" {...offer(first)}>
            {content}
          </Pressable>
          {others.map((shown) => [' ', actionButton(shown, offer(shown), { small: true })])}
        </>
      );
    }),
    actionButtons(scope, rowActions, table.actionGroup, { item, small: true }),
  ]);
  const kinds = columns.map((column, position) =>
    kindOfColumn(
      column,
      texts.map((row) => row[position] ?? ''),
    ),
  );
  return { rows, kinds, hasActions: rowActions.length > 0 };
}

export const table: WidgetKind<Table, TableState> = {
  standsAlone: true,

  async render(widget, scope) {
    const { context, translate } = scope;
    const state = currentState(widget, scope);
    const headings = await headingsOf(widget, scope);
    const columns = [...headings.keys()];
    const all = await collectionOf(context, widget);
    const searchable = await isSearchable(widget, scope, all);
    const criteria = await criteriaOf(context, columns, searchable ? state : {});
    const passing = await matching(context, all, criteria.selector);
    const sort = sortOf(context, widget, columns, state);
    const { objects, ...paging } = await pageOf(context, passing, sort, {
      page: state.page ?? 1,
      pageSize: pageSizes(widget).find((size) => size === state.pageSize) ?? widget.defaultMaxRows,
    });
    const { rows, kinds, hasActions } = await bodyRows(widget, scope, columns, objects);
    scope.state = { ...state, page: paging.page, shownOn: scope.rendering.pageId };
    if (widget.filterDestination) {
      // A collection of its own, so that what the presenter does to it leaves the source alone.
      await writeBinding(
        context,
        widget.filterDestination,
        await matching(context, passing, everything),
        widget,
      );
    }

    const title = scope.label(widget.title);
    const isFiltered = criteria.selector !== undefined || criteria.problems.size > 0;
    const hasControls = searchable && (isFiltered || isWorthSearching(widget, state, paging));
    const shown: Shown = {
      title: title ?? scope.viewTitle,
      headings: Object.fromEntries([...headings].map(([{ id }, heading]) => [id, heading])),
      searchable,
    };
    const footer = (
      <>
        {widget.csvExport && (
          <Button
            small
            appearance="text"
            icon="download"
            href={scope.download(shown)}
            hx-boost="false"
          >
            {translate('table.export')}
          </Button>
        )}
        {pageSizeChoice(scope, widget, paging.pageSize, paging.total)}
      </>
    );
    return (
      <Card flush title={title}>
        {hasControls && toolbar(scope, state, criteria)}
        {hasControls &&
          (state.filtersOpen === true || criteria.problems.size > 0) &&
          filterPanel(scope, headings, state, criteria)}
        <DataTable
          label={shown.title}
          columns={[
            ...[...headings].map(([column, heading], position) => ({
              heading,
              kind: kinds[position],
              ...sortControl(scope, column, heading, sort),
            })),
            ...(hasActions
              ? [{ heading: translate('view.actions'), kind: 'actions' } as const]
              : []),
          ]}
          rows={rows}
          empty={
            <EmptyState
              icon={isFiltered ? 'search' : 'empty'}
              title={translate(isFiltered ? 'table.no_match' : 'list.empty')}
            />
          }
        />
        {paging.total > 0 &&
          offerPager(scope, paging, (page): Change => ({ set: { page } }), footer)}
        {!state.filtersOpen && refreshTimer(widget, scope)}
      </Card>
    );
  },

  update: (widget, state = {}, { data, fields }) => changed(widget, state, data as Change, fields),

  download: (widget, state = {}, { context, data }) =>
    exportOf(context, widget, state, data as Shown),
};
