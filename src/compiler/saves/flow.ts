/** A graph of the places that objects pass through: variables, parameters, results and members. */
import type { Relationship } from '../../model/index.ts';
import type { FunctionSymbol } from '../bind/symbols.ts';
import type { Step, Value } from '../check/typed-tree.ts';
import type { Span } from '../source.ts';

/** The position of a statement: the blocks around it from the outermost, and its index in each. */
export type Path = readonly { readonly block: readonly Step[]; readonly index: number }[];

/** `subject.end = partner`, or an `append` to that end. The relationship is a stored one. */
export interface Link {
  readonly subject: FlowNode;
  readonly end: Relationship;
  readonly partner: FlowNode;
  /** Whether the function has saved the partner before. */
  readonly savedBefore: boolean;
  /**
   * Whether it saves the partner afterwards: in a block around the link, or only in a branch or
   * loop.
   */
  savedAfter: 'never' | 'in-branch' | 'in-line';
  readonly path: Path;
  readonly function: FunctionSymbol;
  readonly span: Span;
}

/** Whatever may hold an object, or a collection of them. */
export class FlowNode {
  readonly into: FlowNode[] = [];
  readonly from: FlowNode[] = [];
  /** Whether `save()` is called on it. */
  saved = false;
  /** The links that it is the subject of, and those that it is the partner of. */
  readonly links: Link[] = [];
  readonly linkedFrom: Link[] = [];
  /** The last statement that assigns to a member of it, or passes it to a function. */
  lastFilled: { readonly order: number; readonly path: Path } | undefined;
  /** For a to-many end of a stored relationship. */
  side: { readonly owner: FlowNode; readonly end: Relationship } | undefined;

  /** A `local` one is seen by one function alone. */
  constructor(readonly scope: 'local' | 'parameter' | 'result' | 'shared' = 'local') {}

  flowsInto(other: FlowNode): void {
    this.into.push(other);
    other.from.push(this);
  }
}

/** An expression or a route's parameter that may give an object which has not been saved. */
export interface AllocationSite {
  readonly node: FlowNode;
  readonly object: string;
  readonly function: FunctionSymbol;
  readonly path: Path;
  readonly place: Value | number;
  /** For a call: the callee's result. */
  readonly result?: FlowNode;
}

/** The nodes that can be reached from `start`, these included. `follows` can exclude an edge. */
export function reach(
  start: Iterable<FlowNode>,
  direction: 'into' | 'from',
  follows: (from: FlowNode, to: FlowNode) => boolean = () => true,
): Set<FlowNode> {
  const reached = new Set(start);
  for (const node of reached) {
    for (const next of node[direction]) if (follows(node, next)) reached.add(next);
  }
  return reached;
}

export const staysInFunction = (_: FlowNode, next: FlowNode) => next.scope === 'local';

export class FlowGraph {
  readonly sources: AllocationSite[] = [];
  readonly saved: FlowNode[] = [];
  private readonly named = new Map<string, FlowNode>();

  variable({ unit, name }: { readonly unit: string; readonly name: string }): FlowNode {
    return this.node(`variable ${unit}:${name}`);
  }

  parameter(key: string, position: number): FlowNode {
    return this.node(`parameter ${position} ${key}`, 'parameter');
  }

  result(key: string): FlowNode {
    return this.node(`result ${key}`, 'result');
  }

  /** The targets of a relationship that is not stored. All objects of the type share one node. */
  member(owner: string, name: string): FlowNode {
    return this.node(`member ${owner}.${name}`);
  }

  /** The objects of a type that views list, any of which a user can choose. */
  listed(object: string): FlowNode {
    return this.node(`listed ${object}`);
  }

  save(node: FlowNode): void {
    node.saved = true;
    this.saved.push(node);
  }

  private node(name: string, scope: FlowNode['scope'] = 'shared'): FlowNode {
    let node = this.named.get(name);
    if (!node) this.named.set(name, (node = new FlowNode(scope)));
    return node;
  }
}
