/** Checks SQL whose text is known against the model. */
import {
  certainKindOfColumn,
  comparisonsIn,
  placeholderTokens,
  resultNames,
  splitStatements,
  type SqlStatement,
  type SqlToken,
  unmatchedColumns,
  type Term,
  type TimeKind,
  timeKindOf,
} from '../../model/index.ts';
import { attributesOf, type ObjectSymbol } from '../bind/symbols.ts';
import { type CheckedType, isDeclarable } from '../bind/types.ts';
import type { Span } from '../source.ts';
import type { Value } from './typed-tree.ts';
import type { Checker } from './checker.ts';

function statementsOf({ knownStrings }: Checker, text: Value | undefined): SqlStatement[] {
  return splitStatements((text && knownStrings.constant(text)) ?? '');
}

const attributesIn = (object: ObjectSymbol) =>
  attributesOf(object).map(({ attribute }) => attribute);

/** `query` is a call of `sql:query`, whose rows become objects of that name. */
export function checkResultColumns(
  checker: Checker,
  query: Value,
  object: string,
  span: Span,
): void {
  const receiver = checker.symbols.objects.get(object);
  if (query.kind !== 'built-in' || !receiver) return;
  const [statement] = statementsOf(checker, query.arguments[0]);
  const columns = statement && resultNames(statement);
  for (const column of unmatchedColumns(columns ?? [], attributesIn(receiver)))
    checker.report(span, 'unmatched-column', column, object);
}

/**
 * Warns where the SQL works out a day in UTC and compares it with a value in the acting user's time
 * zone. The runtime cannot correct such a comparison.
 */
export function checkTimeZones(
  checker: Checker,
  text: Value,
  given: readonly CheckedType[],
  span: Span,
): void {
  const kinds = given.map((type) => (isDeclarable(type) ? timeKindOf(type) : undefined));
  const expressions = new Set<string>();
  for (const statement of statementsOf(checker, text)) {
    const byPlaceholder = new Map(
      placeholderTokens(statement).map((token) => [token, kinds.shift()]),
    );
    const times: Times = {
      ofArgument: (placeholder) => byPlaceholder.get(placeholder),
      ofColumn: (name) => certainKindOfColumn(storedObjects(checker), statement, name),
    };
    for (const [term, other] of comparisonsIn(statement)) {
      const expression = utcPart(term, other, times);
      if (expression !== undefined) expressions.add(expression);
    }
  }
  for (const expression of expressions) checker.report(span, 'sql-time-zone', expression);
}

interface Times {
  readonly ofArgument: (placeholder: SqlToken) => TimeKind | undefined;
  readonly ofColumn: (name: string) => TimeKind | undefined;
}

function storedObjects({ symbols }: Checker) {
  const stored = [...symbols.objects.values()].filter(({ persistent }) => persistent);
  return stored.map((object) => ({ name: object.name, attributes: attributesIn(object) }));
}

function utcPart(term: Term, other: Term, { ofArgument, ofColumn }: Times): string | undefined {
  if (term.kind === 'derived') {
    const isMixed =
      ofArgument(term.placeholder) === 'date' &&
      other.kind === 'column' &&
      ofColumn(other.name) === 'datetime';
    return isMixed ? `the calculation with a date that is compared with ${other.name}` : undefined;
  }
  if (term.kind !== 'truncated') return undefined;
  const { form, column } = term;
  const otherKind = () => {
    if (other.kind === 'column') return ofColumn(other.name);
    return other.kind === 'truncated'
      ? other.column && ofColumn(other.column)
      : ofArgument(other.placeholder);
  };
  if (column === undefined) return otherKind() ? form : undefined;
  // When both sides are truncated, as in a join on the day, the comparison groups rows rather than
  // filters them.
  const isFilter = other.kind !== 'truncated' && otherKind() === 'date';
  return isFilter && ofColumn(column) === 'datetime' ? `${form} of ${column}` : undefined;
}
