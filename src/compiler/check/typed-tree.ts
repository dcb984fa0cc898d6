import type { BuiltInKey, Effect, Operation, Ordering, Relationship } from '../../model/index.ts';
import type { FunctionSymbol, LocalSymbol, VariableSymbol } from '../bind/symbols.ts';
import type { CheckedType } from '../bind/types.ts';
import type { Span } from '../source.ts';
import type { ArithmeticOperator } from '../syntax/tree.ts';

/**
 * The effect that a step needs. If it names an object, it applies only when that object's
 * collections may come from the database, which is known once the whole app has been checked.
 */
export interface RequiredEffect {
  readonly effect: Effect;
  readonly object?: string;
}

type Node<Kind extends string, Fields = unknown> = Readonly<{ kind: Kind; type: CheckedType }> &
  Readonly<Fields>;

export type Constant = Node<'constant', { value: string | number | bigint | boolean | null }>;

/** What can be read, and also assigned. */
export type LValue =
  | Node<'local', { local: LocalSymbol }>
  | Node<'variable', { variable: VariableSymbol }>
  | Node<'attribute', { object: Value; owner: string; name: string }>
  | Node<'relationship', { object: Value; end: Relationship }>;

/** A checked expression: names are resolved, and conversions and null checks are spelt out. */
export type Value =
  | Constant
  | LValue
  | Node<'id', { object: Value }>
  /** The callee is given by its key, so that a checked function can outlive the symbols. */
  | Node<'call', { callee: string; arguments: readonly Value[] }>
  | Node<'built-in', { key: BuiltInKey; arguments: readonly Value[]; need: RequiredEffect }>
  | Node<'operation', { name: Operation; arguments: readonly Value[]; need?: RequiredEffect }>
  /** A selector's live result. `watches` are the members that decide what belongs to it. */
  | Node<'select', { object: string; selector: Value; watches: ReadonlySet<string> }>
  /** Stores a value in a local, runs the steps, and gives the local. */
  | Node<'prepare', { local: LocalSymbol; value: Value; steps: readonly Value[] }>
  /** Stores `next` in a number variable, and gives what it held, which is kept in `previous`. */
  | Node<'exchange', { target: LValue; next: Value; previous: LocalSymbol }>
  | Node<'convert', { operand: Value }>
  /** Throws `nullMessage` if the operand is null. */
  | Node<'present', { operand: Value; nullMessage: string }>
  /** An empty collection in place of null. With `keep`, a variable is set to it. */
  | Node<'or-empty', { operand: Value; keep: boolean }>
  | Node<'negate', { operand: Value }>
  | Node<'arithmetic', { operator: ArithmeticOperator; left: Value; right: Value }>
  | Node<'concat', { parts: readonly Value[] }>
  /** Both sides are of one type, unless one is the constant null. */
  | Node<'compare', { operator: '==' | '!=' | Ordering; left: Value; right: Value }>
  | Node<'logical', { operator: '&&' | '||'; left: Value; right: Value }>
  /** A new collection of enum members, or a list of arguments for the runtime. */
  | Node<'list', { elements: readonly Value[] }>
  /** Plain data for the runtime, which programs cannot write themselves. */
  | Node<'record', { fields: Readonly<Record<string, Value>> }>
  | Node<'data', { json: unknown }>
  | Node<'shape', { object: string }>
  | Node<'unknown'>;

export interface Branch {
  readonly line: number;
  readonly condition: Value;
  readonly body: readonly Step[];
}

/** A checked statement. Blocks are gone, since every local belongs to its whole function. */
export type Step = { readonly line: number } & (
  | { readonly kind: 'evaluate'; readonly value: Value }
  | { readonly kind: 'declare'; readonly local: LocalSymbol }
  | { readonly kind: 'assign'; readonly target: LValue; readonly value: Value }
  | { readonly kind: 'return'; readonly value: Value | undefined }
  | { readonly kind: 'throw'; readonly value: Value }
  | {
      readonly kind: 'if';
      readonly branches: readonly Branch[];
      readonly otherwise: readonly Step[];
    }
  | {
      readonly kind: 'loop';
      readonly condition: Value | undefined;
      readonly body: readonly Step[];
      readonly advance: readonly Step[];
    }
  | {
      readonly kind: 'each';
      readonly local: LocalSymbol;
      readonly collection: Value;
      readonly body: readonly Step[];
    }
  | {
      readonly kind: 'catch';
      readonly body: readonly Step[];
      readonly local: LocalSymbol;
      readonly handler: readonly Step[];
    }
  | { readonly kind: 'finally'; readonly body: readonly Step[]; readonly cleanup: readonly Step[] }
);

/** What a function does itself, leaving its callees aside. */
export interface FunctionSummary {
  readonly needs: RequiredEffect[];
  /** By key. */
  readonly callees: Set<string>;
  /** The names that it has looked up as units, whether or not they are. */
  readonly units: Set<string>;
  /** The object types that receive the rows of its `sql:query` calls. */
  readonly queried: Set<string>;
  /** Where it assigns a relationship, or adds to a collection, of persistent objects. */
  readonly links: Map<Step | Value, Span>;
  loops: boolean;
}

export interface CheckedFunction {
  readonly symbol: FunctionSymbol;
  /** The parameters come first. */
  readonly locals: readonly LocalSymbol[];
  readonly body: readonly Step[];
  readonly summary: FunctionSummary;
}
