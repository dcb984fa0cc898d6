/** Finds the renames that a model is from before. Unless they are reversed, it would see no data. */
import { tableName, type Model } from '../../model/index.ts';
import { columnsOfEnum, renamesMember } from './enum-renames.ts';
import { sameName, type Rename } from './former-names.ts';
import { byName, type FormerNames, type ManagedSchema } from './managed.ts';

export function withRenames(
  past: readonly FormerNames[],
  renames: readonly Rename[],
): readonly FormerNames[] {
  return objectsFirst(renames).reduce((all, { object, from, to }) => {
    const isOwn = ({ name, ...each }: FormerNames) =>
      sameName(each.object, object) && [from, to].some((either) => sameName(name, either));
    const earlier = all.filter(isOwn).flatMap(({ formerly }) => formerly);
    const others = all
      .filter((each) => !isOwn(each))
      .map((each) => (!object && sameName(each.object, from) ? { ...each, object: to } : each));
    const formerly = [...new Set([from, ...earlier])].filter((name) => name !== to);
    return [...others, { object, name: to, formerly }];
  }, past);
}

/** Those that are needed besides the `asked` ones. */
export function reverseRenames(
  managed: ManagedSchema,
  model: Model,
  asked: readonly Rename[],
): Rename[] {
  const { formerNames = [] } = managed;
  const renames = [...asked];
  for (const { object: storedObject, name, formerly } of objectsFirst(formerNames)) {
    const object =
      renames.find((each) => !each.object && sameName(each.from, storedObject))?.to ?? storedObject;
    const isMember = renamesMember(model, { object, from: name, to: name });
    const among = (names: readonly string[]) => (wanted: string) =>
      names.some((each) => (isMember ? each === wanted : sameName(each, wanted)));
    const inModel = among(modelNames(model, object));
    const isStored = among(
      isMember ? storedMembers(managed, model, object) : storedNames(managed, storedObject),
    );
    const to = formerly.find((each) => inModel(each) && !isStored(each));
    const isTaken = renames.some(
      (each) =>
        sameName(each.object, object) && (sameName(each.from, name) || sameName(each.to, to)),
    );
    if (to !== undefined && isStored(name) && !inModel(name) && !isTaken)
      renames.push({ object, from: name, to });
  }
  return renames.slice(asked.length);
}

/** A member is known by the new name of its object. */
function objectsFirst<T extends { readonly object?: string }>(items: readonly T[]): T[] {
  return [...items.filter(({ object }) => !object), ...items.filter(({ object }) => object)];
}

function modelNames({ objects, enums }: Model, owner: string | undefined): readonly string[] {
  const persistent = objects.filter((object) => object.persistent);
  if (owner === undefined) return persistent.map(({ name }) => name);
  const object = persistent.find(({ name }) => sameName(name, owner));
  if (object) return [...object.attributes, ...object.relationships].map(({ name }) => name);
  return enums.find(({ name }) => sameName(name, owner))?.members ?? [];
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
