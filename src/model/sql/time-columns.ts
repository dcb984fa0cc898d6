/** What the model says of the columns that a statement names. */
import { columnName, createdColumn, tableName } from '../naming.ts';
import type { ObjectType } from '../objects.ts';
import type { Type } from '../types.ts';
import type { SqlStatement } from './statements.ts';
import { nameOf } from './tree.ts';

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
