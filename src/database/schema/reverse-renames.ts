/** Finds the data that a model would look for under a name which it no longer has. */
import { tableName, type Model } from '../../model/index.ts';
import type { Refusal } from './change.ts';
import { columnsOfEnum } from './enum-renames.ts';
import { renameText, sameName, type Rename } from './former-names.ts';
import { byName, type ManagedSchema } from './managed.ts';
import { comparison, emptyLog, membersOf, traced } from './rename-log.ts';

/** A rename that would bring data back under the name that the model has for it. */
export interface Reversal extends Rename {
  /** Those of its two names that are in other use, and so keep it from being made. */
  readonly taken: readonly string[];
  /** The name that `object` has in the database. */
  readonly storedObject?: string;
}

/** How many renames there were when the release was last migrated to, if it ever was. */
export function positionOf(
  { log = emptyLog }: ManagedSchema,
  release: string,
  wasMigratedTo: boolean,
): number | undefined {
  return log.positions[release] ?? (wasMigratedTo ? 0 : undefined);
}

/** Those that are needed besides the `asked` renames. Objects come first. */
export function reverseRenames(
  managed: ManagedSchema,
  model: Model,
  position: number | undefined,
  asked: readonly Rename[] = [],
): Reversal[] {
  const { renames } = managed.log ?? emptyLog;
  if (renames.length === 0) return [];

  function within(object?: string, storedObject?: string): Reversal[] {
    const own = renames.filter((each) => sameName(each.object, storedObject));
    if (own.length === 0) return [];
    const same = comparison(model, object);
    const members = membersOf(model, object);
    const names = members ?? modelNames(model, object);
    const stored = members
      ? storedMembers(managed, model, object)
      : storedNames(managed, storedObject);
    const has = (all: readonly string[], name: string) => all.some((each) => same(each, name));
    const placeOf = (name: string) => {
      if (position !== undefined) return traced(renames.slice(position), model, storedObject, name);
      // Of a new model it is only known that it has a name which was last given up.
      const last = own.findLastIndex(({ from, to }) => has([from, to], name));
      return traced(own.slice(Math.max(last, 0)), model, storedObject, name);
    };
    return names.flatMap((to) => {
      const from = placeOf(to);
      const isAsked = asked.some(
        (each) => sameName(each.object, object) && (same(each.from, from) || same(each.to, to)),
      );
      if (same(from, to) || isAsked || !has(stored, from)) return [];
      // A new model with both names means two things by them, and two members may have been merged.
      const isMerged = members !== undefined && placeOf(from) === from;
      if (has(names, from) && (position === undefined || isMerged)) return [];
      const taken = [...(has(stored, to) ? [to] : []), ...(has(names, from) ? [from] : [])];
      return { object, from, to, taken, storedObject };
    });
  }

  const objects = within();
  const storedName = (name: string) =>
    [...asked, ...objects].find(({ object, to }) => !object && sameName(to, name))?.from ?? name;
  const owners = [...modelNames(model, undefined), ...model.enums.map(({ name }) => name)];
  return [...objects, ...owners.flatMap((name) => within(name, storedName(name)))];
}

/** For reversals of which some have a name that is taken. */
export function takenNamesRefusal(reversals: readonly Reversal[]): Refusal {
  const blocked = reversals.filter(({ taken }) => taken.length > 0);
  const flags = (renames: readonly Rename[]) => [...new Set(renames.map(renameText))].join(' ');
  const aside = (name: string) => `${name}Kept`;
  const freeing = blocked.flatMap(({ storedObject: object, taken }) =>
    taken.map((from) => ({ object, from, to: aside(from) })),
  );
  const back = reversals.map(({ object, storedObject, from, to }) => {
    const isFreed = freeing.some((each) => each.object === storedObject && each.from === from);
    return { object, from: isFreed ? aside(from) : from, to };
  });
  const staying = blocked.map(({ object, to }) => ({ object, from: to, to }));
  const moves = blocked.map(({ object, from, to, taken }) => {
    const name = object === undefined ? to : `${object}.${to}`;
    return `${name} was renamed to ${from}, and ${taken[0] ?? to} has had another meaning since`;
  });
  return {
    problem: `The model would see the wrong data: ${moves.join('; ')}.`,
    remedy: [
      `To go back, first free ${freeing.length > 1 ? 'the names' : 'the name'}: in a copy of the release that was last migrated to, change the model to match "helium migrate ${flags(freeing)}", and run that.`,
      `Then run "helium migrate ${flags(back)}" here.`,
      `If this model does mean the data as it is now, say so with "helium migrate ${flags(staying)}".`,
    ].join(' '),
  };
}

function modelNames({ objects }: Model, owner: string | undefined): readonly string[] {
  const persistent = objects.filter((object) => object.persistent);
  if (owner === undefined) return persistent.map(({ name }) => name);
  const object = persistent.find(({ name }) => sameName(name, owner));
  return object ? [...object.attributes, ...object.relationships].map(({ name }) => name) : [];
}

function storedNames({ tables, links }: ManagedSchema, owner: string | undefined): string[] {
  if (owner === undefined)
    return tables.filter(({ kind }) => kind === 'object').map(({ subject }) => subject);
  const columns = byName(tables).get(tableName(owner))?.columns ?? [];
  return [
    ...columns.flatMap(({ attribute }) => attribute ?? []),
    ...links.filter((link) => sameName(link.owner, owner)).map(({ name }) => name),
  ];
}

/** A column that is being renamed too is not found by its name, and then all columns are asked. */
function storedMembers({ tables }: ManagedSchema, model: Model, name: string | undefined) {
  const known = byName(tables);
  const columns = columnsOfEnum(model, name).flatMap(
    ({ table, column }) =>
      byName(known.get(table)?.columns ?? []).get(column) ?? tables.flatMap((each) => each.columns),
  );
  return columns.flatMap(({ members = [] }) => members);
}
