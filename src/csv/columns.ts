/** What a column can fill: an object's id, attributes and relationships, by their names. */
import { closestName, columnName, idColumn, type ScalarType } from '../model/index.ts';
import { type End, type Field, foreignKeyOf, type Shape } from '../runtime/index.ts';

/** What a column fills, in the object that is reached `through` these relationships. */
export type Destination = { readonly through: readonly End[] } & (
  | { readonly kind: 'id' }
  | { readonly kind: 'field'; readonly field: Field }
  | { readonly kind: 'link'; readonly end: End }
);

export type Column = Destination & {
  readonly position: number;
  readonly header: string;
  /** Set if each cell lists several values. It is then read as text, to be split later. */
  readonly isList?: true;
  /** The columns of check boxes whose ticked codes make up its value. It is at the first of them. */
  readonly boxes?: readonly { readonly position: number; readonly code: string }[];
};

/** A name as people vary it: in any case, and with or without spaces, underscores and hyphens. */
export function looseName(name: string): string {
  return name
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s_-]+/g, '');
}

export function typeOf(destination: Destination | Column): ScalarType {
  if ('isList' in destination) return { kind: 'string' };
  return destination.kind === 'field' ? destination.field.type : { kind: 'uuid' };
}

export function isNumeric(column: Column): boolean {
  return /^(?:int|bigint|decimal)$/.test(typeOf(column).kind);
}

/** As the DSL spells it: `name`, `_id`, `clinic` or `clinic.name`. */
export function pathOf(destination: Destination): string {
  const own =
    destination.kind === 'id'
      ? '_id'
      : (destination.kind === 'field' ? destination.field : destination.end).name;
  return [...destination.through.map(({ name }) => name), own].join('.');
}

/** The name of its column in the database. */
export function storedName(destination: Destination): string {
  if (destination.kind === 'id') return idColumn;
  return destination.kind === 'field'
    ? columnName(destination.field)
    : foreignKeyOf(destination.end);
}

export function fillable(shape: Shape): Field[] {
  return shape.fields.filter(({ origin, type }) => origin === 'declared' && type.kind !== 'blob');
}

type Member = Field | End;

const membersByShape = new WeakMap<Shape, Map<string, Member[]>>();

/** The attributes and to-one ends that a name could mean: the one that is spelt so, if there is one. */
function named(shape: Shape, name: string): Member[] {
  let members = membersByShape.get(shape);
  if (!members) {
    membersByShape.set(shape, (members = new Map<string, Member[]>()));
    // Programs cannot name the far end of a relationship without `via`, but its table has a column.
    const toOne = shape.ends.filter(
      (end) => !end.toMany && (end.relationship.origin !== 'unnamed' || (end.stored && end.refers)),
    );
    for (const member of [...fillable(shape), ...toOne]) {
      const loose = looseName(member.name);
      members.set(loose, [...(members.get(loose) ?? []), member]);
    }
  }
  const alike = members.get(looseName(name)) ?? [];
  const exact = alike.filter((member) => member.name === name);
  return exact.length > 0 ? exact : alike;
}

const maxPathLength = 8;

/** What a header could mean. Names that differ only in case or underscores make it more than one. */
export function destinationsOf(shape: Shape, path: string, storedOnly = false): Destination[] {
  const steps = path.split('.', maxPathLength + 1).map((step) => step.trim());
  const follow = (owner: Shape, through: readonly End[]): Destination[] => {
    const name = steps[through.length] ?? '';
    const isLast = through.length === steps.length - 1;
    // A plain "ID" is usually another system's number, so here the underscore matters.
    if (isLast && /^_id_?$/i.test(name)) return [{ through, kind: 'id' }];
    return named(owner, name).flatMap((member): Destination[] => {
      if (!('target' in member)) return isLast ? [{ through, kind: 'field', field: member }] : [];
      if (storedOnly && !member.stored) return [];
      if (!isLast) return follow(member.target, [...through, member]);
      const holdsId = member.refers && member.target.persistent;
      return holdsId ? [{ through, kind: 'link', end: member }] : [];
    });
  };
  return steps.length > maxPathLength ? [] : follow(shape, []);
}

/** The attribute that a name was probably meant to be. */
export function closestAttribute(shape: Shape, name: string): string | undefined {
  return closestName(
    name,
    fillable(shape).map((field) => field.name),
  );
}
