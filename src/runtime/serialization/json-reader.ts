import { closestName, type ScalarType, type Type } from '../../model/index.ts';
import type { CollectionContext } from '../collections/context.ts';
import { listOf } from '../entities/collection.ts';
import { Entity } from '../entities/entity.ts';
import type { End, Field, Shape } from '../entities/shape.ts';
import type { Value } from '../entities/value.ts';
import { connect, linkOneSided } from '../lifecycle/links.ts';
import { findByIds } from '../lifecycle/load-by-id.ts';
import { ProgramError } from '../program-error.ts';
import { formFetchGroups } from '../unit-of-work/hydration.ts';
import { type Blob, BlobContent, blobOf, parseBase64 } from '../values/blob.ts';
import { describeJson, scalarFromJson } from '../values/json-conversion.ts';
import type { JsonObject, JsonValue } from '../values/json.ts';
import { excerpt, quoted } from '../values/text.ts';

/** A fault of the caller's. `field` is a path such as `[2].name`, or empty for the whole value. */
export class BadInput extends Error {
  constructor(
    readonly field: string,
    reason: string,
  ) {
    super(field ? `${field}: ${reason}` : reason);
  }
}

interface Reference {
  readonly field: string;
  readonly owner: Entity;
  readonly end: End;
  readonly id: string;
}

/** Of a persistent object's `_id`. With `replacing`, saving overwrites a stored object of that id. */
type IdRule = 'optional' | 'required' | 'replacing';

const uuid = { kind: 'uuid' } as const;
const maxIgnored = 10;

const within = (path: string, key: string) => (path ? `${path}.${key}` : key);

/** Reads the arguments of one call. It stores nothing: that is for the function to do. */
export class JsonInput {
  private readonly objects: Entity[] = [];
  /** Where each of `objects` was read. */
  private readonly paths: string[] = [];
  private readonly references: Reference[] = [];
  private readonly ignored: { readonly shape: Shape; readonly key: string }[] = [];

  constructor(
    private readonly context: CollectionContext,
    private readonly ids: IdRule,
  ) {}

  private get replacing(): boolean {
    return this.ids === 'replacing';
  }

  read(json: JsonValue, type: Type, path = ''): Value {
    if (json === null) return null;
    if (type.kind === 'object') return this.object(json, this.shape(type.name), path);
    if (type.kind !== 'collection') return this.scalar(json, type, path);
    if (!Array.isArray(json)) throw mismatch(path, 'an array', json);
    const { element } = type;
    if (element.kind !== 'object')
      return json.map((item, index) => this.read(item, element, `${path}[${index}]`));
    const shape = this.shape(element.name);
    const items = json.map((item, index) => this.object(item, shape, `${path}[${index}]`));
    formFetchGroups(items);
    return listOf(shape, items);
  }

  /** Finishes what has been read, in one statement for each type of object that must be looked up. */
  link(): Promise<void> | undefined {
    // The foreign key of a new row is checked by the database, at no cost of a statement.
    const needed = this.references.filter(({ end }) => this.replacing || !end.refers);
    return needed.length > 0 || (this.replacing && this.objects.length > 1)
      ? this.lookUp(needed)
      : undefined;
  }

  /** The fault of the input, if it referred to an id that is found in this text. */
  missingPartner(text: string): BadInput | undefined {
    const reference = this.references.find(({ id }) => text.includes(id));
    return reference && partnerNotFound(reference);
  }

  /** Like `[2].name`, for an object of the input. For any other, the attribute alone. */
  fieldOf(id: string, attribute: string): string {
    return within(this.paths[this.objects.findIndex((each) => each.id === id)] ?? '', attribute);
  }

  /** One for each of the first few fields that were passed over. */
  warnings(): string[] {
    return this.ignored.map(({ shape, key }) => {
      if (shape.findEnd(key))
        return `${shape.name}.${key} was ignored: a many-to-many relationship cannot be set from JSON.`;
      const names = [...shape.fields, ...shape.ends].map(({ name }) => name);
      const closest = closestName(excerpt(key), ['_id', ...names]);
      const hint = closest ? ` Did you mean "${closest}"?` : '';
      return `${shape.name} has no attribute ${quoted(key)}, so it was ignored.${hint}`;
    });
  }

  private shape(name: string): Shape {
    return this.context.shapes.get(name);
  }

  private scalar(json: JsonValue, type: ScalarType, path: string): Value {
    if (type.kind === 'blob') return readBlob(json, path);
    try {
      return scalarFromJson(json, type, this.context);
    } catch (error) {
      throw error instanceof ProgramError ? new BadInput(path, error.message) : error;
    }
  }

  private object(json: JsonValue, shape: Shape, path: string): Entity {
    if (!(json instanceof Map)) throw mismatch(path, `an object (a ${shape.name})`, json);
    const entity = new Entity(shape, this.id(json, shape, path));
    entity.mayReplace = this.replacing;
    if (shape.persistent) {
      this.objects.push(entity);
      this.paths.push(path);
    }
    for (const [key, member] of json) {
      if (key === '_id' || member === null) continue;
      const field = shape.findField(key);
      const end = field ? undefined : shape.findEnd(key);
      if (field) this.attribute(entity, field, member, within(path, key));
      else if (end && isSettable(end)) this.partners(entity, end, member, within(path, key));
      else this.ignore(shape, key);
    }
    for (const field of shape.fields) if (field.type.kind === 'blob') setBlobSize(entity, field);
    return entity;
  }

  private id(json: JsonObject, shape: Shape, path: string): string | undefined {
    const field = within(path, '_id');
    const id = this.scalar(json.get('_id') ?? null, uuid, field) as string | null;
    if (id !== null || !shape.persistent || this.ids === 'optional') return id ?? undefined;
    throw new BadInput(field, `A ${shape.name} needs an _id: a uuid, which the caller chooses.`);
  }

  private attribute(entity: Entity, field: Field, json: JsonValue, path: string): void {
    if (field.origin === 'identity') return;
    entity.values[field.slot] =
      field.type.kind === 'blob'
        ? readBlob(json, path).content
        : this.scalar(json, field.type, path);
  }

  private partners(owner: Entity, end: End, json: JsonValue, path: string): void {
    if (!end.toMany || !Array.isArray(json)) this.partner(owner, end, json, path);
    else json.forEach((item, index) => this.partner(owner, end, item, `${path}[${index}]`));
  }

  private partner(owner: Entity, end: End, json: JsonValue, field: string): void {
    if (!end.target.persistent) {
      connect(this.context, owner, end, this.object(json, end.target, field));
      return;
    }
    // An expanded partner counts for its id alone, so that a reply can be edited and sent back.
    const given = json instanceof Map ? (json.get('_id') ?? null) : json;
    const id = this.scalar(given, uuid, field) as string | null;
    if (id === null) throw mismatch(field, `the id of a ${end.target.name}`, json);
    if (end.refers) owner.values[end.slot] = id;
    this.references.push({ field, owner, end, id });
  }

  private ignore(shape: Shape, key: string): void {
    const { ignored } = this;
    if (ignored.length === maxIgnored) return;
    if (!ignored.some((each) => each.shape === shape && each.key === key))
      ignored.push({ shape, key });
  }

  private async lookUp(references: readonly Reference[]): Promise<void> {
    const { context, objects } = this;
    const wanted = [
      ...references.map(({ end, id }) => ({ shape: end.target, id })),
      ...(this.replacing ? objects : []),
    ];
    const found = new Map<Shape, Map<string, Entity>>();
    for (const shape of new Set(wanted.map((each) => each.shape))) {
      const ids = wanted.filter((each) => each.shape === shape).map(({ id }) => id);
      found.set(shape, await findByIds(context, shape, ids));
    }
    const arriving = new Set(objects.map(({ id }) => id));
    for (const reference of references) {
      const { owner, end, id } = reference;
      const partner = found.get(end.target)?.get(id);
      if (!partner && !(end.refers && arriving.has(id))) throw partnerNotFound(reference);
      if (!partner || end.refers) continue;
      // The partner's row is changed only when the owner is saved.
      if (end.stored) linkOneSided(context, owner, end, partner);
      else connect(context, owner, end, partner);
    }
  }
}

export function isSettable({ stored, storage, relationship }: End): boolean {
  return relationship.origin !== 'unnamed' && !(stored && storage.kind === 'link-table');
}

function readBlob(json: JsonValue, path: string): Blob {
  const bytes = typeof json === 'string' ? parseBase64(json) : null;
  if (bytes) return blobOf(bytes);
  throw mismatch(path, 'a file in base64', json);
}

/** A blob's size is three slots on. It is that of the bytes, whatever the caller has stated. */
function setBlobSize({ values }: Entity, { slot }: Field): void {
  const content = values[slot];
  if (content instanceof BlobContent) values[slot + 3] = content.size;
}

function mismatch(path: string, wanted: string, found: JsonValue): BadInput {
  return new BadInput(path, `Expected ${wanted}, but found ${describeJson(found)}.`);
}

function partnerNotFound({ field, end, id }: Reference): BadInput {
  return new BadInput(field, `There is no ${end.target.name} with the id ${id}.`);
}
