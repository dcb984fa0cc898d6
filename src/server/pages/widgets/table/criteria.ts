/** Turns a table's search and filters into a selector. */
import type {
  AttributePath,
  Column,
  Comparand,
  ScalarType,
  Selector,
} from '../../../../model/index.ts';
import { type Context, startOfDay } from '../../../../runtime/index.ts';
import { isComparable } from '../../rendering/collection-queries.ts';
import { numberSearchOf } from '../../rendering/number-search.ts';
import {
  allOf,
  anyOf,
  pathSelectorOf,
  type TextSearch,
  textSearchOf,
  textTest,
} from '../../rendering/path-selectors.ts';
import { pageTranslator } from '../../display-text.ts';
import { readText } from '../input-text.ts';
import type { Condition, Filter, TableState } from './state.ts';

export function comparablePaths(context: Context, { paths }: Column): AttributePath[] {
  return paths.filter((path) => isComparable(context, path));
}

/** A column that joins several attributes is filtered by those of its first one's type. */
export function filterType(context: Context, column: Column): ScalarType | undefined {
  return comparablePaths(context, column)[0]?.type as ScalarType | undefined;
}

export function conditionsFor({ kind }: ScalarType): Condition[] {
  if (kind === 'string') return ['starts', 'contains', 'is'];
  return kind === 'enum' || kind === 'bool' || kind === 'uuid' ? ['is'] : ['between', 'is'];
}

const maxWords = 8;

/**
 * Texts, enums and numbers that start with the search. Texts and enums may instead start with each of
 * its words, as in "Amina Otieno". Numbers may not, or "Plot 2" would find every plot of 2 hectares.
 */
async function searchSelector(
  context: Context,
  columns: readonly Column[],
  search: string,
): Promise<Selector> {
  const searches: TextSearch[] = [];
  const numbers: Selector[] = [];
  for (const path of columns.flatMap((column) => comparablePaths(context, column))) {
    if (path.type.kind === 'string' || path.type.kind === 'enum')
      searches.push(await textSearchOf(context, path));
    if (['int', 'bigint', 'decimal'].includes(path.type.kind))
      numbers.push((await numberSearchOf(context, path))('start', search));
  }
  const starting = (text: string) => anyOf(searches.map((each) => each('start', text)));
  const words = search.split(/\s+/);
  const byWord = words.length === 1 || words.length > maxWords ? [] : [allOf(words.map(starting))];
  return anyOf([starting(search), ...byWord, ...numbers]);
}

const dayLength = 86_400_000;

/** Gives the test, or what is wrong with what was typed. A moment is filtered by its day. */
function filterTest(context: Context, type: ScalarType, { condition, value, upper }: Filter) {
  if (type.kind === 'string') {
    return textTest(
      condition === 'starts' ? 'start' : condition === 'contains' ? 'anywhere' : 'whole',
      value,
    );
  }
  const bounds: ((attribute: string) => Selector)[] = [];
  for (const [operator, text] of [
    ['>=', value],
    ['<=', condition === 'between' ? upper : value],
  ] as const) {
    const reading = readText(
      context,
      pageTranslator(context),
      text,
      type.kind === 'datetime' ? { kind: 'date' } : type,
    );
    if ('problem' in reading) return reading.problem;
    let bound = reading.value as Comparand | null;
    if (bound === null) continue;
    if (type.kind === 'datetime') {
      bound =
        operator === '>='
          ? startOfDay(Number(bound), context.timeZone)
          : startOfDay(Number(bound) + dayLength, context.timeZone) - 1;
    }
    const compare =
      (how: '=' | '<=' | '>=') =>
      (attribute: string): Selector => ({
        kind: 'compare',
        attribute,
        operator: how,
        value: bound,
        type,
      });
    if (condition === 'is' && type.kind !== 'datetime') return compare('=');
    bounds.push(compare(operator));
  }
  return (attribute: string) => allOf(bounds.map((bound) => bound(attribute)));
}

export interface Criteria {
  /** Absent when every row passes. */
  readonly selector?: Selector;
  readonly filterCount: number;
  /** By column. Such a filter is left out. */
  readonly problems: ReadonlyMap<string, string>;
}

export async function criteriaOf(
  context: Context,
  columns: readonly Column[],
  state: TableState,
): Promise<Criteria> {
  const filters: Selector[] = [];
  const problems = new Map<string, string>();
  for (const column of columns) {
    const filter = state.filters?.[column.id];
    const type = filterType(context, column);
    // An edit may have changed the column's type since the filter was set.
    if (!filter || !type || !conditionsFor(type).includes(filter.condition)) continue;
    const test = filterTest(context, type, filter);
    if (typeof test === 'string') {
      problems.set(column.id, test);
      continue;
    }
    const operands: Selector[] = [];
    for (const path of comparablePaths(context, column)) {
      if (path.type.kind === type.kind) operands.push((await pathSelectorOf(context, path))(test));
    }
    filters.push(filter.negated ? { kind: 'not', operand: anyOf(operands) } : anyOf(operands));
  }
  const parts = filters.length > 0 ? [(state.matchAny ? anyOf : allOf)(filters)] : [];
  if (state.search) parts.push(await searchSelector(context, columns, state.search));
  return {
    selector: parts.length > 0 ? allOf(parts) : undefined,
    filterCount: filters.length,
    problems,
  };
}
