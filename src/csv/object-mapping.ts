/** The objects that one row describes: its own, and the new ones that it is related to. */
import {
  connect,
  type Context,
  type End,
  Entity,
  type Field,
  type Shape,
  type Value,
} from '../runtime/index.ts';
import { quoted } from './quoted.ts';
import type { Column } from './columns.ts';
import { CsvError } from './csv-error.ts';

/** A row's values, by the position of their columns. */
export type Values = Value[];

/** Which of a row's values belong to one object. */
export interface ObjectMapping {
  readonly shape: Shape;
  readonly id: number | undefined;
  readonly fields: readonly {
    readonly field: Field;
    readonly position: number;
    readonly header: string;
  }[];
  /** Ends whose value is the id of a stored object. */
  readonly links: readonly { readonly end: End; readonly position: number }[];
  readonly related: readonly { readonly end: End; readonly mapping: ObjectMapping }[];
  /** Of all its values, and of those of its related objects. */
  readonly positions: readonly number[];
}

export function objectMapping(shape: Shape, given: readonly Column[], depth = 0): ObjectMapping {
  const columns = given.map((column) => asLink(column, given, depth));
  const own = columns.filter(({ through }) => through.length === depth);
  const ends = new Set(columns.flatMap(({ through }) => through[depth] ?? []));
  const related = [...ends].map((end) => {
    const inner = columns.filter(({ through }) => through[depth] === end);
    const link = own.find((column) => column.kind === 'link' && column.end === end);
    if (link) throw linkConflict(link, inner[0]?.header ?? '');
    return { end, mapping: objectMapping(end.target, inner, depth + 1) };
  });
  return {
    shape,
    id: own.find(({ kind }) => kind === 'id')?.position,
    fields: own.filter((column) => column.kind === 'field'),
    links: own.filter((column) => column.kind === 'link'),
    related,
    positions: columns.map(({ position }) => position),
  };
}

/** `clinic._id` with nothing else about the clinic refers to a stored one. */
function asLink(column: Column, all: readonly Column[], depth: number): Column {
  const { through, kind } = column;
  const end = through[depth];
  if (kind !== 'id' || through.length !== depth + 1 || !end?.refers || !end.target.persistent) {
    return column;
  }
  const isAlone = all.every((each) => each === column || each.through[depth] !== end);
  return isAlone ? { ...column, kind: 'link', end, through: through.slice(0, depth) } : column;
}

function linkConflict(link: Column, other: string): CsvError {
  return new CsvError({
    message: `The column ${quoted(link.header)} refers to a stored object, but ${quoted(other)} describes a new one in its place.`,
    remedy: 'Remove one of them.',
    withFlag: 'Remove one of them, or leave it out with --map COLUMN=.',
  });
}

export function allMappings(mapping: ObjectMapping): ObjectMapping[] {
  return [mapping, ...mapping.related.flatMap((each) => allMappings(each.mapping))];
}

/** A related object is made only when one of its cells has a value. */
export function isPresent({ positions }: ObjectMapping, values: Values): boolean {
  return positions.some((position) => values[position] !== null);
}

export function givenId({ id }: ObjectMapping, values: Values): string | undefined {
  return id === undefined ? undefined : ((values[id] as string | null) ?? undefined);
}

/**
 * An unsaved object. Its links are bare ids, which do not cause it to be stored. With a `line`, a
 * validator's error names its place in the file.
 */
export function entityOf(
  context: Context,
  mapping: ObjectMapping,
  values: Values,
  id = givenId(mapping, values),
  line?: number,
): Entity {
  const entity = new Entity(mapping.shape, id);
  if (line !== undefined) entity.origin = { line, columns: mapping.fields };
  for (const { field, position } of mapping.fields)
    entity.values[field.slot] = values[position] ?? null;
  for (const { end, position } of mapping.links) entity.values[end.slot] = values[position] ?? null;
  for (const { end, mapping: inner } of mapping.related) {
    if (isPresent(inner, values))
      connect(context, entity, end, entityOf(context, inner, values, undefined, line));
  }
  return entity;
}
