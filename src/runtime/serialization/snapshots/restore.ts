import { isPrimitive, type Type, typeName } from '../../../model/index.ts';
import type { CollectionContext } from '../../collections/context.ts';
import { Collection, listOf, type Source } from '../../entities/collection.ts';
import { Entity } from '../../entities/entity.ts';
import type { Shape } from '../../entities/shape.ts';
import type { Typed, Value } from '../../entities/value.ts';
import { Blob, BlobContent } from '../../values/blob.ts';
import { JsonNumber, type JsonObject, type JsonValue } from '../../values/json.ts';
import { keptContent } from './files.ts';
import type { CollectionNode, Datum, JsonPartNode, Node, Snapshot } from './format.ts';
import { readKeptNodes } from './kept-nodes.ts';
import { restoreLinks, restoreObjects } from './restore-objects.ts';
import { readSelection } from './selections.ts';

/**
 * Sets the unit variables from a snapshot, and gives back the values that were held beside them.
 * Whatever the app no longer has, or has with another type, is left out. A deleted object is null,
 * and is taken out of lists.
 */
export async function restoreSnapshot(
  context: CollectionContext,
  snapshot: Snapshot,
): Promise<Map<string, Typed>> {
  const { kept } = snapshot;
  const nodes = kept ? (await readKeptNodes(context, kept)).concat(snapshot.nodes) : snapshot.nodes;
  const entities = await restoreObjects(context, nodes);
  const graph = new Graph(context, nodes, entities);
  graph.fill();
  restoreLinks(context, nodes, entities);

  for (const [name, [type, datum]] of Object.entries(snapshot.variables)) {
    const variable = context.unitVariables.get(name);
    if (variable && typeName(variable.type) === type)
      context.variables[variable.index] = graph.typed(variable.type, datum);
  }
  const held = new Map<string, Typed>();
  for (const [key, [name, datum]] of Object.entries(snapshot.held)) {
    const type = typeNamed(context, name);
    if (type) held.set(key, { type, value: graph.typed(type, datum) });
  }
  return held;
}

function typeNamed(context: CollectionContext, name: string): Type | undefined {
  if (name.endsWith('[]')) {
    const element = typeNamed(context, name.slice(0, -2));
    return element && element.kind !== 'collection' ? { kind: 'collection', element } : undefined;
  }
  if (isPrimitive(name)) return { kind: name };
  if (context.app.model.enums.some((each) => each.name === name)) return { kind: 'enum', name };
  return context.shapes.find(name) && { kind: 'object', name };
}

/** Every node is made empty before any is filled, which is how cycles come back. */
class Graph {
  private readonly values: (Value | BlobContent)[];

  constructor(
    private readonly context: CollectionContext,
    private readonly nodes: readonly Node[],
    private readonly entities: ReadonlyMap<number, Entity>,
  ) {
    this.values = nodes.map((node, position) => entities.get(position) ?? this.empty(node));
    nodes.forEach((node, position) => {
      if (node.kind === 'json-part') this.values[position] = this.jsonPart(node);
      if (node.kind === 'blob') {
        const content = this.read(node.content) as BlobContent;
        this.values[position] = new Blob(content, node.name, node.mediaType);
      }
    });
  }

  fill(): void {
    this.nodes.forEach((node, position) => {
      const value = this.values[position];
      if (node.kind === 'array') {
        for (const item of node.items) (value as unknown[]).push(this.read(item));
      } else if (node.kind === 'json') {
        for (const [key, member] of node.entries)
          (value as JsonObject).set(key, this.read(member) as JsonValue);
      } else if (node.kind === 'object') {
        const entity = this.entities.get(position);
        if (!entity || (entity.stored && node.life !== 'view')) return;
        for (const [name, [type, datum]] of Object.entries(node.attributes ?? {})) {
          const field = entity.shape.findField(name);
          if (field && typeName(field.type) === type)
            entity.values[field.slot] = this.typed(field.type, datum);
        }
      } else if (value instanceof Collection) {
        value.source = this.source(node as CollectionNode, value.shape) ?? value.source;
      }
    });
  }

  /** An enum may have lost the member, and a name may have passed from an enum to an object. */
  typed(type: Type, datum: Datum): Value {
    const value = this.read(datum) as Value;
    const element = type.kind === 'collection' ? type.element : type;
    if (element.kind === 'object')
      return value instanceof Entity || value instanceof Collection ? value : null;
    if (element.kind !== 'enum') return value;
    const members: readonly unknown[] = this.context.enumMembers(element.name);
    const isKept = (member: unknown) => member === null || members.includes(member);
    if (!Array.isArray(value)) return isKept(value) ? value : null;
    return value.every(isKept) ? value : value.filter(isKept);
  }

  private read(datum: Datum): Value | BlobContent {
    if (typeof datum !== 'object' || datum === null) return datum;
    switch (datum[0]) {
      case 'node':
        return this.values[datum[1]] ?? null;
      case 'bigint':
        return BigInt(datum[1]);
      case 'decimal':
        return Number(datum[1]);
      case 'number':
        return new JsonNumber(datum[1]);
    }
  }

  private empty(node: Node): Value | BlobContent {
    switch (node.kind) {
      case 'array':
        return [];
      case 'json':
        return new Map();
      case 'content':
        return keptContent(node.digest, node.size);
      case 'object':
      case 'json-part':
      case 'blob':
        return null;
      default: {
        const shape = this.context.shapes.find(node.object);
        return shape ? listOf(shape) : null;
      }
    }
  }

  private jsonPart({ owner, attribute, path }: JsonPartNode): JsonObject | null {
    const entity = this.read(owner) as Entity | null;
    const field = entity?.shape.findField(attribute);
    let part: unknown = field && entity?.slot(field);
    for (const step of path) {
      if (part instanceof Map) part = part.get(step);
      else part = Array.isArray(part) && typeof step === 'number' ? part[step] : undefined;
    }
    return part instanceof Map ? (part as JsonObject) : null;
  }

  private source(node: CollectionNode, shape: Shape): Source | undefined {
    switch (node.kind) {
      case 'list': {
        const items = node.items.flatMap((item) =>
          item === null ? [null] : ((this.read(item) as Entity | null) ?? []),
        );
        return { kind: 'list', items };
      }
      case 'selection':
        return readSelection(node.selection, shape);
      case 'related': {
        const owner = this.read(node.owner) as Entity | null;
        const end = owner?.shape.findEnd(node.end);
        return owner && end?.toMany && end.target === shape
          ? { kind: 'related', owner, end }
          : undefined;
      }
      case 'query': {
        const given = node.arguments.map(([name, datum]): Typed => {
          const type = name === null ? undefined : typeNamed(this.context, name);
          return type ? { type, value: this.typed(type, datum) } : { type: null, value: null };
        });
        return { kind: 'query', statement: node.statement, arguments: given };
      }
    }
  }
}
