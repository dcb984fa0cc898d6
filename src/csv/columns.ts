/** Matches a file's headers with an object's attributes and relationships. */
import { closestName, columnName, idColumn, type ScalarType } from '../model/index.ts';
import { type End, type Field, foreignKeyOf, quoted, type Shape } from '../runtime/index.ts';
import { CsvError } from './csv-error.ts';

/** What a column fills, in the object that is reached `through` these relationships. */
export type Destination = { readonly through: readonly End[] } & (
  | { readonly kind: 'id' }
  | { readonly kind: 'field'; readonly field: Field }
  | { readonly kind: 'link'; readonly end: End }
);

export type Column = Destination & { readonly position: number; readonly header: string };

export interface MatchOptions {
  /** The attribute that a header stands for, where it is not its own name. Empty to ignore it. */
  readonly renames?: ReadonlyMap<string, string>;
  /** Whether to pass over the relationships that the database does not hold. */
  readonly storedOnly?: boolean;
}

/** A name as people vary it: in any case, and with or without spaces, underscores and hyphens. */
export function looseName(name: string): string {
  return name
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s_-]+/g, '');
}

export function typeOf(destination: Destination): ScalarType {
  return destination.kind === 'field' ? destination.field.type : { kind: 'uuid' };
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

function fillable(shape: Shape): Field[] {
  return shape.fields.filter(({ origin, type }) => origin === 'declared' && type.kind !== 'blob');
}

type Member = Field | End;

const membersByShape = new WeakMap<Shape, Map<string, Member[]>>();

/** The attributes and to-one ends that a name could mean: the one that is spelt so, if there is one. */
function named(shape: Shape, name: string): Member[] {
  let members = membersByShape.get(shape);
  if (!members) {
    membersByShape.set(shape, (members = new Map<string, Member[]>()));
    const toOne = shape.ends.filter((end) => !end.toMany && end.relationship.origin !== 'unnamed');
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

function meaningsOf(shape: Shape, header: string, { renames, storedOnly }: MatchOptions) {
  return destinationsOf(shape, renames?.get(looseName(header)) ?? header, storedOnly);
}

/** How many different things the cells would fill, were they the headers. */
export function countMatches(
  shape: Shape,
  cells: readonly string[],
  matchOptions: MatchOptions = {},
) {
  return new Set(
    cells.flatMap((cell) => meaningsOf(shape, cell, matchOptions).slice(0, 1)).map(pathOf),
  ).size;
}

export function matchColumns(
  shape: Shape,
  { headers, row }: { headers: readonly string[]; row: { readonly line: number } },
  matchOptions: MatchOptions = {},
): Column[] {
  const byPath = new Map<string, Column>();
  const refuse = (message: string, flag: string) =>
    new CsvError({
      line: row.line,
      message,
      remedy: 'Rename or remove a column.',
      withFlag: `Rename or remove a column, or ${flag}.`,
    });
  headers.forEach((header, position) => {
    const meanings = meaningsOf(shape, header, matchOptions);
    const [destination] = meanings;
    if (!destination) return;
    if (meanings.length > 1) {
      const message = `The column ${quoted(header)} could be ${meanings.map(pathOf).join(' or ')}.`;
      throw refuse(message, 'say which with --map COLUMN=ATTRIBUTE');
    }
    const path = pathOf(destination);
    const rival = byPath.get(path);
    if (rival) {
      const message = `The columns ${quoted(rival.header)} and ${quoted(header)} both match ${shape.name}.${path}.`;
      throw refuse(message, 'leave one out with --map COLUMN=');
    }
    byPath.set(path, { ...destination, position, header });
  });
  if (byPath.size === 0) throw noColumnMatches(shape, headers, row.line);
  return [...byPath.values()];
}

function noColumnMatches(shape: Shape, headers: readonly string[], line: number): CsvError {
  const list = (names: readonly string[]) =>
    names.slice(0, 12).join(', ') + (names.length > 12 ? ', …' : '');
  const remedy = `The header row must name some of: ${list(fillable(shape).map(({ name }) => name))}.`;
  return new CsvError({
    line,
    message: `No column matches an attribute of ${shape.name}. The headers are ${list(headers.map(quoted))}.`,
    remedy,
    withFlag: `${remedy} Give other names with --map COLUMN=ATTRIBUTE, and an unusual separator with --delimiter.`,
  });
}

/** The attribute that a name was probably meant to be. */
export function closestAttribute(shape: Shape, name: string): string | undefined {
  return closestName(
    name,
    fillable(shape).map((field) => field.name),
  );
}
