import type { AppFunction, UnitVariable } from '../units.ts';
import type { Attribute, Relationship } from '../objects.ts';
import type { Type } from '../types.ts';

/** One name of a dotted path. `object` is the object that has it. */
export type PathStep = { readonly object: string; readonly name: string } & (
  | { readonly kind: 'id' }
  | { readonly kind: 'attribute'; readonly attribute: Attribute }
  | { readonly kind: 'relationship'; readonly relationship: Relationship }
);

/** A path from an object to a value, such as `ward.name`. Only its last step can be to-many. */
export interface AttributePath {
  /** At least one. */
  readonly steps: readonly PathStep[];
  readonly type: Type;
}

export function pathName({ steps }: Pick<AttributePath, 'steps'>): string {
  return steps.map(({ name }) => name).join('.');
}

interface BindingPath {
  /** Followed from the variable or the function's result, and often empty. */
  readonly steps: readonly PathStep[];
  /** Of the value at the end of the steps. */
  readonly type: Type;
}

export interface VariableBinding extends BindingPath {
  readonly kind: 'variable';
  readonly variable: UnitVariable;
}

export interface FunctionBinding extends BindingPath {
  readonly kind: 'function';
  /** It takes no arguments. */
  readonly function: AppFunction;
}

/**
 * Where a view reads a value, or writes one. Writing sets the last step on the object before it or,
 * with no steps, the variable. A function with no steps can only be read.
 */
export type Binding = VariableBinding | FunctionBinding;

/** A value that is either written in the view or read from a binding. */
export type Dynamic<Value> = { readonly kind: 'fixed'; readonly value: Value } | Binding;

/** The objects that a table, wall, map, gallery or file browser shows. */
export interface ObjectSource {
  /** Gives a collection of `object`. */
  readonly source: Binding;
  readonly object: string;
}
