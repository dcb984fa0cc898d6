/** From renames in the model's words to the tables and columns that they move. */
import {
  blobSuffixes,
  columnName,
  expected,
  Failure,
  idColumn,
  tableName,
  unnamedEnd,
  type Attribute,
  type Model,
  type Relationship,
} from '../../model/index.ts';
import { pairsOf, storedEnds } from './links.ts';

/** Of an attribute or relationship of `object` or, without one, of an object. */
export interface Rename {
  readonly object?: string;
  readonly from: string;
  readonly to: string;
}

/** Of a column of `table` (by its new name) or, without one, of a table. */
export interface Move {
  readonly table?: string;
  readonly from: string;
  readonly to: string;
}

/** Reads `Object.old=new` or `Old=New`. */
export function parseRename(text: string): Rename | undefined {
  const [, object, from, to] = /^(?:(\w+)\.)?(\w+)=(?:\1\.)?(\w+)$/.exec(text) ?? [];
  return from === undefined || to === undefined ? undefined : { object, from, to };
}

export function renameText({ object, from, to }: Rename): string {
  return `--rename ${object === undefined ? '' : `${object}.`}${from}=${to}`;
}

export function sameName(a: string | undefined, b: string | undefined): boolean {
  return a?.toLowerCase() === b?.toLowerCase();
}

/** Tables come first. */
export function movesOf(model: Model, renames: readonly Rename[]): Move[] {
  for (const rename of renames) verify(rename, model, renames);
  const objects = new Map(model.objects.map((object) => [object.name, object]));
  const former = (object: string | undefined, name: string) =>
    renames.find((each) => sameName(each.object, object) && sameName(each.to, name))?.from ?? name;
  const formerObject = (name: string) => former(undefined, name);
  const formerEnd = (end: Relationship) =>
    end.origin === 'unnamed'
      ? unnamedEnd(formerObject(end.target), former(end.target, end.inverse))
      : former(end.owner, end.name);
  const formerAttribute = (object: string, { name, origin }: Attribute) => {
    const suffix = Object.values(blobSuffixes).find((each) => name.endsWith(each));
    if (origin !== 'blob' || suffix === undefined) return former(object, name);
    return former(object, name.slice(0, -suffix.length)) + suffix;
  };

  const tables: Move[] = [];
  const columns: Move[] = [];
  for (const { name, attributes } of model.objects.filter((object) => object.persistent)) {
    const table = tableName(name);
    tables.push({ from: tableName(formerObject(name)), to: table });
    for (const attribute of attributes) {
      const from = columnName({ name: formerAttribute(name, attribute) });
      columns.push({ table, from, to: columnName(attribute) });
    }
  }
  for (const end of storedEnds(model).filter(({ origin }) => origin === 'declared')) {
    const inverse = objects.get(end.target)?.relationships.find(({ name }) => name === end.inverse);
    const now = pairsOf(end);
    const before = pairsOf({
      ...end,
      owner: formerObject(end.owner),
      target: formerObject(end.target),
      name: formerEnd(end),
      inverse: formerEnd(expected(inverse, 'the other end of a relationship')),
    });
    if (end.multiplicity === 'ManyToMany') tables.push({ from: before.table, to: now.table });
    for (const side of ['ownColumn', 'targetColumn'] as const) {
      if (now[side] !== idColumn)
        columns.push({ table: now.table, from: before[side], to: now[side] });
    }
  }
  return [...tables, ...columns].filter(({ from, to }) => from !== to);
}

function verify(rename: Rename, model: Model, all: readonly Rename[]): void {
  const fail = (problem: string, remedy: string) =>
    new Failure(`${renameText(rename)}: ${problem}`, { remedy });
  const objects = model.objects.filter(({ persistent, builtIn }) => persistent && !builtIn);
  const object = objects.find(({ name }) => sameName(name, rename.object));
  if (rename.object !== undefined && !object) {
    throw fail(
      `the model has no persistent object ${rename.object}.`,
      'Name the object as the model names it now.',
    );
  }
  const present = object ? [...object.attributes, ...object.relationships] : objects;
  const owner = object?.name ?? 'the model';
  if (!present.some(({ name }) => sameName(name, rename.to))) {
    throw fail(
      `${owner} has no ${rename.to}.`,
      'Give the old name first, then the one in the model.',
    );
  }
  if (
    present.some(({ name }) => sameName(name, rename.from)) &&
    !sameName(rename.from, rename.to)
  ) {
    throw fail(
      `${owner} still has ${rename.from}.`,
      'Rename it in the model first. To reuse a name, free it in one migration and take it in the next.',
    );
  }
  const rival = all.find(
    (other) =>
      sameName(other.object, rename.object) &&
      sameName(other.from, rename.from) !== sameName(other.to, rename.to),
  );
  if (rival) throw fail(`it contradicts ${renameText(rival)}.`, 'Leave one of them out.');
}
