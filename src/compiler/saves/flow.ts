/** A graph of the places that objects pass through: variables, parameters, results and members. */
import type { Relationship } from '../../model/index.ts';
import type { FunctionSymbol } from '../bind/symbols.ts';
import type { Step, Value } from '../check/checked.ts';
import type { Span } from '../source.ts';

/** A statement, by the blocks around it from the outermost, and its place in each. */
export type Path = readonly { readonly block: readonly Step[]; readonly index: number }[];

/** `subject.end = partner`, or an `append` to that end. The relationship is a stored one. */
export interface Link {
  readonly subject: Holder;
  readonly end: Relationship;
  readonly partner: Holder;
  /** Whether the function has saved the partner before. */
  readonly savedBefore: boolean;
  /** Whether it does afterwards: in a block around the link, or only in some branch or loop. */
  savedAfter: 'never' | 'in-branch' | 'in-line';
  readonly path: Path;
  readonly function: FunctionSymbol;
  readonly span: Span;
}

/** Whatever may hold an object, or a collection of them. */
export class Holder {
  readonly into: Holder[] = [];
  readonly from: Holder[] = [];
  /** Whether `save()` is called on it. */
  saved = false;
  /** The links that it is the subject of, and those that it is the partner of. */
  readonly links: Link[] = [];
  readonly linkedFrom: Link[] = [];
  /** The last statement that assigns to a member of it, or passes it to a function. */
  lastFilled: { readonly order: number; readonly path: Path } | undefined;
  /** For a to-many end of a stored relationship. */
  side: { readonly owner: Holder; readonly end: Relationship } | undefined;

  /** A `local` one is seen by one function alone. */
  constructor(readonly scope: 'local' | 'parameter' | 'result' | 'shared' = 'local') {}

  flowsInto(other: Holder): void {
    this.into.push(other);
    other.from.push(this);
  }
}

/** An expression or a route's parameter that may give an object which has not been saved. */
export interface Source {
  readonly holder: Holder;
  readonly object: string;
  readonly function: FunctionSymbol;
  readonly path: Path;
  readonly place: Value | number;
  /** For a call: the callee's result. */
  readonly result?: Holder;
}

/** The holders that can be reached from some, these included. `follows` can refuse a step. */
export function reach(
  start: Iterable<Holder>,
  direction: 'into' | 'from',
  follows: (from: Holder, to: Holder) => boolean = () => true,
): Set<Holder> {
  const reached = new Set(start);
  for (const holder of reached) {
    for (const next of holder[direction]) if (follows(holder, next)) reached.add(next);
  }
  return reached;
}

export const staysInFunction = (_: Holder, next: Holder) => next.scope === 'local';

export class FlowGraph {
  readonly sources: Source[] = [];
  readonly saved: Holder[] = [];
  private readonly named = new Map<string, Holder>();

  variable({ unit, name }: { readonly unit: string; readonly name: string }): Holder {
    return this.holder(`variable ${unit}:${name}`);
  }

  parameter(key: string, position: number): Holder {
    return this.holder(`parameter ${position} ${key}`, 'parameter');
  }

  result(key: string): Holder {
    return this.holder(`result ${key}`, 'result');
  }

  /** The partners at an end of a relationship that is not stored, whoever's they are. */
  member(owner: string, name: string): Holder {
    return this.holder(`member ${owner}.${name}`);
  }

  /** The objects of a type that views list, any of which a user can choose. */
  listed(object: string): Holder {
    return this.holder(`listed ${object}`);
  }

  save(holder: Holder): void {
    holder.saved = true;
    this.saved.push(holder);
  }

  private holder(name: string, scope: Holder['scope'] = 'shared'): Holder {
    let holder = this.named.get(name);
    if (!holder) this.named.set(name, (holder = new Holder(scope)));
    return holder;
  }
}
