import type { Route, ScalarType, Type } from '../../model/index.ts';
import type { CollectionContext } from '../collections/context.ts';
import { itemsOf } from '../collections/read.ts';
import type { Collection } from '../entities/collection.ts';
import type { Entity } from '../entities/entity.ts';
import type { End, Field, Shape, Shapes } from '../entities/shape.ts';
import type { Value } from '../entities/value.ts';
import { runAllDeferredWork } from '../lifecycle/deferred-work.ts';
import { loadPartnerLists } from '../lifecycle/lazy-loading.ts';
import { knownPartner } from '../lifecycle/links.ts';
import { findByIds } from '../lifecycle/load-by-id.ts';
import { andThen, type MaybePromise } from '../maybe-promise.ts';
import { bytesOf, loadBytes } from '../unit-of-work/blob-loading.ts';
import { type Blob, BlobContent } from '../values/blob.ts';
import { scalarToJson } from '../values/json-conversion.ts';
import { writeJson } from '../values/json.ts';

/** Gives a value's JSON text, having loaded what that shows. */
export type JsonWriter = (context: CollectionContext, value: Value) => MaybePromise<string>;

type Choices = Pick<Route, 'expand' | 'exclude'>;

/** What is shown of the objects at one place in a reply. Each `key` is ready to append. */
export interface Projection {
  readonly shape: Shape;
  readonly withId: boolean;
  readonly attributes: readonly {
    readonly key: string;
    readonly field: Field;
    readonly slot: number;
    readonly write: (value: unknown) => string;
  }[];
  readonly blobs: readonly Field[];
  readonly links: readonly {
    readonly key: string;
    readonly end: End;
    /** Absent where only the partner's id is shown. */
    readonly expanded: Projection | undefined;
  }[];
  /** Whether it shows anything that may still be in the database. */
  readonly loads: boolean;
}

/** The other attributes of a user's identity are private. */
const shownOfIdentity = ['_locale', '_timeZone'];

/** Prepares a writer for one type, so that each call does only the work that depends on the value. */
export function jsonWriter(
  shapes: Shapes,
  type: Type,
  choices: Choices = { expand: [], exclude: [] },
): JsonWriter {
  const element = type.kind === 'collection' ? type.element : type;
  if (element.kind !== 'object') return plainWriter(element, type.kind === 'collection');

  const projection = projectionOf(shapes.get(element.name), choices);
  const loading = (context: CollectionContext, items: readonly (Entity | null)[]) =>
    projection.loads ? load(context, projection, items) : undefined;
  const one = (context: CollectionContext, entity: Entity) =>
    andThen(loading(context, [entity]), () => objectText(context, projection, entity));
  const many = (context: CollectionContext, collection: Collection) =>
    andThen(itemsOf(context, collection), (items) =>
      andThen(loading(context, items), () => arrayText(context, projection, items)),
    );
  // Triggers that are due may yet change what is shown.
  return (context, value) =>
    value === null
      ? 'null'
      : andThen(runAllDeferredWork(context), () =>
          type === element ? one(context, value as Entity) : many(context, value as Collection),
        );
}

function plainWriter(type: ScalarType, many: boolean): JsonWriter {
  const write = scalarWriter(type);
  return async (context, value) => {
    if (value === null) return 'null';
    const texts: string[] = [];
    for (const item of many ? (value as Value[]) : [value]) {
      if (item === null) texts.push('null');
      else if (type.kind === 'blob')
        texts.push(base64(await bytesOf(context, (item as Blob).content)));
      else texts.push(write(item));
    }
    return many ? `[${texts.join(',')}]` : texts.join('');
  };
}

const base64 = (bytes: Buffer) => `"${bytes.toString('base64')}"`;

function scalarWriter(type: ScalarType): (value: unknown) => string {
  switch (type.kind) {
    case 'string':
    case 'uuid':
    case 'enum':
      return JSON.stringify;
    case 'int':
    case 'bigint':
    case 'bool':
    case 'date':
    case 'datetime':
      return String;
    case 'blob':
      return (content) => base64((content as BlobContent).bytes as Buffer);
    default:
      return (value) => writeJson(scalarToJson(value, type));
  }
}

export function projectionOf(shape: Shape, { expand, exclude }: Choices): Projection {
  const keyOf = (name: string) => `${JSON.stringify(name)}:`;
  const below = (paths: readonly string[], name: string) =>
    paths.flatMap((path) => (path.startsWith(`${name}.`) ? path.slice(name.length + 1) : []));

  const fields = shape.fields.filter(
    ({ name, origin }) =>
      !exclude.includes(name) && (origin !== 'identity' || shownOfIdentity.includes(name)),
  );
  const links = shape.ends.flatMap((end) => {
    const { name, relationship } = end;
    if (relationship.origin === 'unnamed' || exclude.includes(name)) return [];
    const inner = { expand: below(expand, name), exclude: below(exclude, name) };
    const expands = expand.includes(name) || inner.expand.length > 0;
    if (!expands && end.toMany) return [];
    return {
      key: keyOf(name),
      end,
      expanded: expands ? projectionOf(end.target, inner) : undefined,
    };
  });
  const blobs = fields.filter(({ type }) => type.kind === 'blob');
  return {
    shape,
    withId: shape.persistent && !exclude.includes('_id'),
    attributes: fields.map((field) => ({
      key: keyOf(field.name),
      field,
      slot: field.slot,
      write: scalarWriter(field.type),
    })),
    blobs,
    links,
    loads: blobs.length > 0 || links.some(({ end, expanded }) => expanded ?? !end.refers),
  };
}

/** One statement for each relationship and blob of the projection, however many objects there are. */
async function load(
  context: CollectionContext,
  { blobs, links }: Projection,
  items: readonly (Entity | null)[],
): Promise<void> {
  const entities = [...new Set(items)].flatMap((item) => item?.actual ?? []);
  const contents = blobs.flatMap((field) => entities.map((entity) => entity.slot(field)));
  await loadBytes(
    context,
    contents.filter((content) => content instanceof BlobContent),
  );
  for (const { end, expanded } of links) {
    if (!end.refers) await loadPartnerLists(context, entities, end);
    else if (expanded) await loadExpandedReferences(context, entities, end);
    if (expanded?.loads) {
      const partners = entities.flatMap((entity) => partnersOf(context, entity, end));
      await load(context, expanded, partners);
    }
  }
}

/** A view's rows are not kept by the unit of work, so those are put in the slot. */
async function loadExpandedReferences(
  context: CollectionContext,
  entities: readonly Entity[],
  end: End,
): Promise<void> {
  const ids = entities
    .map((entity) => entity.reference(end))
    .filter((id) => typeof id === 'string');
  const found = await findByIds(context, end.target, ids);
  if (found.size === 0 || !context.tables.of(end.target).isView) return;
  for (const entity of entities) {
    const partner = found.get(entity.referencedId(end) ?? '');
    if (partner) entity.values[end.slot] = partner;
  }
}

function partnersOf(context: CollectionContext, entity: Entity, end: End): readonly Entity[] {
  if (!end.refers) return entity.partnersInMemory(end);
  const partner = knownPartner(context, entity, end);
  return partner ? [partner] : [];
}

function arrayText(
  context: CollectionContext,
  projection: Projection,
  items: readonly (Entity | null)[],
): string {
  return `[${items.map((item) => (item ? objectText(context, projection, item) : 'null')).join(',')}]`;
}

function objectText(
  context: CollectionContext,
  projection: Projection,
  { actual: entity }: Entity,
): string {
  let text = projection.withId ? `"_id":"${entity.id}"` : '';
  for (const { key, slot, write } of projection.attributes) {
    const value = entity.values[slot] ?? null;
    if (value !== null) text += (text && ',') + key + write(value);
  }
  for (const { key, end, expanded } of projection.links) {
    const value = expanded ? partnersText(context, expanded, entity, end) : idText(entity, end);
    if (value !== undefined) text += (text && ',') + key + value;
  }
  return `{${text}}`;
}

function partnersText(
  context: CollectionContext,
  projection: Projection,
  entity: Entity,
  end: End,
): string | undefined {
  const partners = partnersOf(context, entity, end);
  if (end.toMany) return arrayText(context, projection, partners);
  return partners[0] && objectText(context, projection, partners[0]);
}

function idText(entity: Entity, end: End): string | undefined {
  const id = end.refers ? entity.referencedId(end) : entity.partnersInMemory(end)[0]?.id;
  return id ? `"${id}"` : undefined;
}
