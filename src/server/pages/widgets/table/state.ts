/** What a user has done to a table. Columns are named by id, since the view may since have been edited. */
import type { Table } from '../../../../model/index.ts';
import type { Posted } from '../../widget.ts';

export const conditions = ['starts', 'contains', 'is', 'between'] as const;

export type Condition = (typeof conditions)[number];

export interface Filter {
  readonly condition: Condition;
  readonly negated: boolean;
  /** As they were typed. */
  readonly value: string;
  readonly upper: string;
}

export interface TableState {
  readonly page?: number;
  readonly pageSize?: number;
  readonly sort?: { readonly column: string; readonly descending: boolean };
  readonly search?: string;
  readonly filters?: Readonly<Record<string, Filter>>;
  readonly matchAny?: boolean;
  readonly filtersOpen?: boolean;
  /** The page on which it was last shown, unless it has been changed since. */
  readonly shownOn?: string;
}

export type Change =
  | { readonly set: Pick<TableState, 'page' | 'sort' | 'filtersOpen'> }
  | { readonly read: 'search' | 'filters' | 'pageSize' }
  | { readonly clear: true };

export const fieldNames = {
  search: 'search',
  pageSize: 'size',
  match: 'match',
  filter: (column: string) => ({
    condition: `is-${column}`,
    value: `value-${column}`,
    upper: `upper-${column}`,
  }),
};

export const longestText = 200;

export function pageSizes({ defaultMaxRows }: Table): number[] {
  const tens = Array.from({ length: 10 }, (_, index) => (index + 1) * 10);
  return [...new Set([defaultMaxRows, ...tens])].sort((a, b) => a - b);
}

export function withoutFilters({ pageSize, sort }: TableState): TableState {
  return { pageSize, sort };
}

export function changed(
  table: Table,
  state: TableState,
  change: Change,
  fields: Posted['fields'],
): TableState {
  const kept = { ...state, shownOn: undefined };
  if ('clear' in change) return withoutFilters(kept);
  if ('set' in change) return { ...kept, ...change.set };
  const text = (name: string) =>
    (fields.get(name) ?? '').replaceAll('\0', '').trim().slice(0, longestText);
  switch (change.read) {
    case 'search':
      return { ...kept, page: 1, search: text(fieldNames.search) };
    case 'pageSize':
      return {
        ...kept,
        page: 1,
        pageSize: pageSizes(table).find((size) => String(size) === text(fieldNames.pageSize)),
      };
    case 'filters': {
      const filters = table.columns.flatMap(({ id }): [string, Filter][] => {
        const names = fieldNames.filter(id);
        const chosen = text(names.condition);
        const condition = conditions.find((each) => each === chosen.replace(/^not_/, ''));
        const value = text(names.value);
        const upper = condition === 'between' ? text(names.upper) : '';
        return condition && value + upper !== ''
          ? [[id, { condition, negated: chosen !== condition, value, upper }]]
          : [];
      });
      return {
        ...kept,
        page: 1,
        filters: Object.fromEntries(filters),
        matchAny: text(fieldNames.match) === 'any',
      };
    }
  }
}
