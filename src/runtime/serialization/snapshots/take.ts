import { memberName, typeName } from '../../../model/index.ts';
import type { CollectionContext } from '../../collections/context.ts';
import { Collection } from '../../entities/collection.ts';
import { Entity, PartnerList } from '../../entities/entity.ts';
import type { End } from '../../entities/shape.ts';
import type { Typed, Value } from '../../entities/value.ts';
import { finalFlush } from '../../lifecycle/flush.ts';
import { Blob, BlobContent } from '../../values/blob.ts';
import { JsonNumber, type JsonObject } from '../../values/json.ts';
import { keepContents } from './files.ts';
import {
  type CollectionNode,
  type Datum,
  type JsonPartNode,
  type Links,
  type Node,
  type ObjectNode,
  type Snapshot,
  snapshotFormats,
  type TypedDatum,
} from './format.ts';
import { filesIn, keepNodes } from './kept-nodes.ts';
import { writeSelection } from './selections.ts';

type Shared = Entity | Collection | Blob | BlobContent | JsonObject | Value[];

/**
 * The unit variables as data, with any other values that are to be held beside them. It first
 * does what the end of the transaction would, which may store objects and run triggers.
 */
export async function takeSnapshot(
  context: CollectionContext,
  others: ReadonlyMap<string, Typed> = new Map(),
): Promise<Snapshot> {
  await finalFlush(context);
  const graph = new Graph(context);
  const variables: Record<string, TypedDatum> = {};
  for (const variable of context.app.variables) {
    const value = context.variables[variable.index];
    if (value !== undefined)
      variables[memberName(variable)] = [typeName(variable.type), graph.datum(value)];
  }
  // These come first, so that they stay the same from page to page whatever else is held.
  const own = await graph.newNodes();
  const held: Record<string, TypedDatum> = {};
  for (const [key, { type, value }] of others)
    if (type) held[key] = [typeName(type), graph.datum(value)];
  const nodes = await graph.newNodes();
  const kept = await keepNodes(context, own);
  return kept
    ? { format: snapshotFormats.split, variables, held, kept, nodes }
    : { format: snapshotFormats.whole, variables, held, nodes: own.concat(nodes) };
}

/** The digests of the files that a snapshot needs. */
export function filesOf({ kept, nodes }: Snapshot): string[] {
  return [...(kept ? [kept.digest, ...kept.files] : []), ...filesIn(nodes)];
}

class Graph {
  private readonly positions = new Map<Shared, number>();
  /** The values that have a position, and have yet to be described. */
  private readonly found: Shared[] = [];

  constructor(private readonly context: CollectionContext) {}

  datum(value: Value | BlobContent): Datum {
    if (typeof value === 'bigint') return ['bigint', String(value)];
    if (Object.is(value, -0)) return ['decimal', '-0'];
    if (typeof value === 'number' && !Number.isFinite(value)) return ['decimal', String(value)];
    if (typeof value !== 'object' || value === null) return value;
    return value instanceof JsonNumber ? ['number', value.text] : ['node', this.position(value)];
  }

  /**
   * The nodes that have been found since the last call. Describing one finds others, so that a chain
   * of any length needs no recursion.
   */
  async newNodes(): Promise<Node[]> {
    const nodes: Node[] = [];
    const contents: BlobContent[] = [];
    const first = this.positions.size - this.found.length;
    for (const [offset, value] of this.found.entries()) {
      if (value instanceof BlobContent) contents.push(value);
      else nodes[offset] = this.describe(value);
    }
    this.found.length = 0;
    for (const [content, digest] of await keepContents(this.context, contents))
      nodes[this.position(content) - first] = { kind: 'content', digest, size: content.size };
    return nodes;
  }

  private position(value: Shared): number {
    const key = value instanceof Entity ? value.actual : value;
    let position = this.positions.get(key);
    if (position === undefined) {
      this.positions.set(key, (position = this.positions.size));
      this.found.push(key);
    }
    return position;
  }

  private describe(value: Exclude<Shared, BlobContent>): Node {
    if (value instanceof Entity) return this.object(value);
    if (value instanceof Collection) return this.collection(value);
    if (value instanceof Blob) {
      const { content, name, mediaType } = value;
      return { kind: 'blob', content: this.datum(content), name, mediaType };
    }
    if (Array.isArray(value)) return { kind: 'array', items: value.map((v) => this.datum(v)) };
    return (
      this.jsonPart(value) ?? {
        kind: 'json',
        entries: [...value].map(([key, member]) => [key, this.datum(member)]),
      }
    );
  }

  private object(entity: Entity): ObjectNode {
    const { shape, id } = entity;
    const life = lifeOf(this.context, entity);
    const links: Links = {};
    for (const end of shape.ends) {
      const linked = this.links(entity, end, life === 'stored');
      if (linked.length > 0) links[end.name] = linked;
    }
    const node = { kind: 'object', object: shape.name, id, life } as const;
    const linked = Object.keys(links).length > 0 ? { ...node, links } : node;
    if (life === 'stored') return { ...linked, ...ordersOf(entity) };
    const attributes = shape.fields
      .filter((field) => entity.slot(field) !== null)
      .map((field): [string, TypedDatum] => [
        field.name,
        [typeName(field.type), this.datum(entity.slot(field) as Value | BlobContent)],
      ]);
    const missingSave = this.context.work.implicitSaves.has(entity)
      ? 'waiting'
      : entity.missingSave?.kind;
    const hasOwnSave = entity.hasOwnSave || undefined;
    return { ...linked, attributes: Object.fromEntries(attributes), missingSave, hasOwnSave };
  }

  private links(entity: Entity, end: End, hasRow: boolean): Links[string] {
    // The program cannot get from here to these partners, so they would only pile up.
    if (!end.stored && end.relationship.origin === 'unnamed') return [];
    const inDatabase = end.stored && entity.stored;
    if (end.refers && inDatabase) return hasRow ? [] : (entity.referencedId(end) ?? []);
    // In a later request, a stored object lists only the partners that the database gives it.
    if (inDatabase) return [];
    const reference = entity.slot(end);
    if (typeof reference === 'string')
      return this.context.work.deleted.has(reference) ? [] : reference;
    return entity.partnersInMemory(end).map((partner) => this.position(partner));
  }

  private collection({ shape: { name: object }, source }: Collection): CollectionNode {
    switch (source.kind) {
      case 'list': {
        const items = source.items.filter((item) => !this.isDeleted(item));
        return { kind: 'list', object, items: items.map((item) => this.datum(item)) };
      }
      case 'selection':
        return { kind: 'selection', object, selection: writeSelection(source) };
      case 'related':
        return { kind: 'related', object, owner: this.datum(source.owner), end: source.end.name };
      case 'query':
        return {
          kind: 'query',
          object,
          statement: source.statement,
          arguments: source.arguments.map(({ type, value }) => [
            type && typeName(type),
            this.datum(value),
          ]),
        };
    }
  }

  /** It leaves its lists as if someone else had deleted it, so that no loop saves it again. */
  private isDeleted(item: Entity | null): boolean {
    return item !== null && !item.copied && this.context.work.deleted.has(item.id);
  }

  private jsonPart(object: JsonObject): JsonPartNode | undefined {
    for (const { entity, slot } of this.context.work.jsonHolders.of(object)) {
      const attribute = entity.shape.fields[slot]?.name;
      const path = lifeOf(this.context, entity) === 'stored' && pathTo(object, entity.values[slot]);
      if (path && attribute !== undefined)
        return { kind: 'json-part', owner: this.datum(entity), attribute, path };
    }
    return undefined;
  }
}

function ordersOf(entity: Entity): Pick<ObjectNode, 'orders'> {
  const orders = entity.shape.ends.flatMap((end) => {
    const list = entity.slot(end);
    return end.stored && list instanceof PartnerList && list.arranged
      ? [[end.name, list.order] as const]
      : [];
  });
  return orders.length > 0 ? { orders: Object.fromEntries(orders) } : {};
}

function lifeOf(
  { tables }: CollectionContext,
  { stored, copied, shape }: Entity,
): ObjectNode['life'] {
  if (stored) return tables.of(shape).isView ? 'view' : 'stored';
  return copied ? 'copy' : 'new';
}

function pathTo(wanted: JsonObject, within: unknown): (string | number)[] | undefined {
  if (within === wanted) return [];
  if (!(within instanceof Map || Array.isArray(within))) return undefined;
  for (const [step, part] of (within as JsonObject | unknown[]).entries()) {
    const rest = pathTo(wanted, part);
    if (rest) return [step, ...rest];
  }
  return undefined;
}
