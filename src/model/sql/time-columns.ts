/** What the model says of the columns that a statement names. */
import { columnName, createdColumn, tableName } from '../naming.ts';
import type { ObjectType } from '../objects.ts';
import type { Type } from '../types.ts';
import { selectList } from './select-list.ts';
import type { SqlStatement } from './statements.ts';
import { termsOf } from './terms.ts';
import { dottedName, nameOf, treeOf } from './tree.ts';

export type TimeKind = 'date' | 'datetime';

export type StoredObject = Pick<ObjectType, 'name' | 'attributes'>;

/** Of a value, or of a collection's elements. */
export function timeKindOf(type: Type | null | undefined): TimeKind | undefined {
  const kind = type?.kind === 'collection' ? type.element.kind : type?.kind;
  return kind === 'date' || kind === 'datetime' ? kind : undefined;
}

/** For each of the objects that has such a column: its kind, or undefined if it holds no time. */
export function kindsOfColumn(
  objects: readonly StoredObject[],
  column: string,
): (TimeKind | undefined)[] {
  if (column === createdColumn) return objects.map(() => 'datetime');
  return objects.flatMap(({ attributes }) =>
    attributes.filter((each) => columnName(each) === column).map(({ type }) => timeKindOf(type)),
  );
}

/** The names of a query's columns that give a `datetime` attribute unchanged, as `max(at)` does. */
export function datetimeResults(
  objects: readonly StoredObject[],
  { tokens }: SqlStatement,
): string[] {
  // A subquery may have given an attribute's name to a day that it has computed.
  const computesDays = tokens.some(({ text }) =>
    /^(?:date_trunc|generate_series|interval)$/i.test(text),
  );
  return (selectList(treeOf(tokens)) ?? []).flatMap(({ name, expression }) => {
    if (name === undefined || (computesDays && dottedName(expression) !== undefined)) return [];
    const isStored = termsOf(expression, new Map()).some(
      (term) => term.kind === 'column' && kindsOfColumn(objects, term.name).includes('datetime'),
    );
    return isStored ? [name] : [];
  });
}

/** The kind of a column, if the tables that the statement names all agree on it. */
export function certainKindOfColumn(
  objects: readonly StoredObject[],
  { tokens }: SqlStatement,
  column: string,
): TimeKind | undefined {
  const names = new Set(tokens.map(nameOf));
  const named = objects.filter(({ name }) => names.has(tableName(name)));
  const [first, ...others] = kindsOfColumn(named, column);
  return others.every((kind) => kind === first) ? first : undefined;
}
