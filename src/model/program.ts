import type { ObjectType } from './objects.ts';
import type { Type } from './types.ts';

/**
 * JavaScript source: the body of a function that takes a linker, `$`, and returns one JavaScript
 * function for each of `App.functions`. Each of those takes the runtime's context first.
 */
export interface Program {
  /** Pure functions are synchronous, which is what makes them fast. */
  readonly fast: string;
  /**
   * The same program, in which every loop and recursion can also give way to other requests. Few
   * apps ever need it, so it is emitted on demand.
   */
  yielding(): string;
}

/** What a program asks of the runtime besides built-ins and conversions. Each takes the context. */
export type Operation =
  | 'absent'
  | 'divideInt'
  | 'remainderInt'
  | 'divideBigint'
  | 'remainderBigint'
  | 'orderText'
  | 'sameObject'
  | 'sameJson'
  | 'sameBlob'
  | 'readBlob'
  | 'assign'
  | 'readOne'
  | 'readMany'
  | 'assignOne'
  | 'assignMany'
  | 'emptyCollection'
  | 'select'
  | 'idsOfObject'
  | 'idsOfCollection'
  | 'snapshot'
  | 'exception'
  | 'isCatchable'
  | 'messageOf'
  | 'descriptionOf'
  | 'unbuilt';

/** The type of a value in a running program, as either side of a conversion. */
export type ValueType = Type | { readonly kind: 'jsonvalue' | 'rows' | 'exception' };

/** An object keeps its members in one array: its attributes in order, then its relationships. */
export function memberSlots({ attributes, relationships }: ObjectType): Map<string, number> {
  return new Map([...attributes, ...relationships].map(({ name }, slot) => [name, slot]));
}
