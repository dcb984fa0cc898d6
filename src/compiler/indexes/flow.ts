/** A graph of the places that a selector's collection passes through, and the queries that reach each. */
import type { SortKey } from '../../model/index.ts';
import type { Condition } from './conditions.ts';

export interface Place {
  readonly file: string;
  readonly line: number;
}

/** A collection that is still a selector, and so is read with one statement. */
export interface Query {
  readonly object: string;
  readonly conditions: readonly Condition[];
  /** The last sort comes first, as it does at run time. */
  readonly order: readonly SortKey[];
  /** Where it was last narrowed or sorted, or else made. */
  readonly place: Place;
}

/** A unit variable, a parameter or a result goes by its name, and any other node by its identity. */
export type FlowNode = string | symbol;

export const variableNode = ({ unit, name }: { unit: string; name: string }) =>
  `variable ${unit}:${name}`;
export const parameterNode = (key: string, position: number) => `parameter ${position} ${key}`;
export const resultNode = (key: string) => `result ${key}`;

export type Refinement =
  | { readonly kind: 'narrow'; readonly conditions: readonly Condition[]; readonly place: Place }
  | { readonly kind: 'sort'; readonly key: SortKey; readonly place: Place }
  /** The collection was given to a function, which may have sorted it. */
  | { readonly kind: 'passed'; readonly parameter: string };

export interface Edge {
  readonly from: FlowNode;
  readonly to: FlowNode;
  readonly refinement?: Refinement;
}

/** `few` takes some rows from one end, `loop` walks them in order, and `all` counts or copies them. */
export type Use = 'few' | 'loop' | 'all';

/** One function's part of the graph. It refers to no other, and so lasts as long as the function. */
export interface Flow {
  readonly sources: { readonly node: FlowNode; readonly query: Query }[];
  readonly edges: Edge[];
  readonly uses: { readonly node: FlowNode; readonly use: Use }[];
  /** What the function itself does to the order of each of its parameters. */
  readonly sorts: { readonly parameter: string; readonly refinement: Refinement }[];
}

/** A selector that is narrowed in a loop, or under many conditions, has too many forms to list. */
const maxQueriesPerNode = 32;

/** Follows every query along the edges, until no node gains another. */
export function propagate(flows: readonly Flow[]): (node: FlowNode) => Query[] {
  const edgesFrom = groupBy(
    flows.flatMap(({ edges }) => edges),
    ({ from }) => from,
  );
  const sortsOf = groupBy(
    flows.flatMap(({ sorts }) => sorts),
    ({ parameter }) => parameter,
  );
  const refine = (query: Query, refinement: Refinement | undefined): Query => {
    switch (refinement?.kind) {
      case undefined:
        return query;
      case 'narrow': {
        const conditions = [...new Set([...query.conditions, ...refinement.conditions])];
        return { ...query, conditions, place: refinement.place };
      }
      case 'sort': {
        const { key, place } = refinement;
        const earlier = query.order.filter(({ attribute }) => attribute !== key.attribute);
        return { ...query, order: [key, ...earlier], place };
      }
      case 'passed':
        return (sortsOf.get(refinement.parameter) ?? []).reduce(
          (sorted, sort) => refine(sorted, sort.refinement),
          query,
        );
    }
  };

  const reached = new Map<FlowNode, Map<string, Query>>();
  const worklist = flows.flatMap(({ sources }) => sources);
  for (const { node, query } of worklist) {
    const known = reached.get(node) ?? new Map<string, Query>();
    const key = JSON.stringify([query.object, query.conditions, query.order]);
    if (known.has(key) || known.size >= maxQueriesPerNode) continue;
    reached.set(node, known.set(key, query));
    for (const { to, refinement } of edgesFrom.get(node) ?? [])
      worklist.push({ node: to, query: refine(query, refinement) });
  }
  return (node) => [...(reached.get(node)?.values() ?? [])];
}

function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}
