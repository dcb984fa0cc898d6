import type { ObjectType } from './objects.ts';
import type { Type } from './types.ts';

/** The app's code. It is emitted as it is needed, so that a reload does not wait for all of it. */
export interface Program {
  /**
   * A function and all that it can reach, other than those that are `linked` already. Functions
   * are named by their position in `App.functions`.
   */
  emit(root: number, form: ProgramForm, linked: (index: number) => boolean): ProgramPart;
  /** The same code, which also counts how often each function and statement is run. */
  counting(): Program;
  /** Empty unless the program counts. */
  readonly probes: readonly Probe[];
}

/** A place in the code, which adds one to its `count` each time it is reached. */
export interface Probe {
  /** Its function's position in `App.functions`. */
  readonly function: number;
  readonly line: number;
  /** Whether it is the start of the function, and not a statement or a condition. */
  readonly isEntry: boolean;
  count: number;
}

/**
 * In the `fast` form pure functions are synchronous. In the `yielding` form every loop and
 * recursion can also give way to other requests.
 */
export type ProgramForm = 'fast' | 'yielding';

export interface ProgramPart {
  /**
   * JavaScript: the body of a function that takes a linker, `$`, and returns one function for each
   * of `functions`. Each of those takes the runtime's context first.
   */
  readonly source: string;
  readonly functions: readonly number[];
}

/** What a program asks of the runtime besides built-ins and conversions. Each takes the context. */
export type Operation =
  | 'throwNull'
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
  | 'loadPhrase'
  | 'assignOne'
  | 'assignMany'
  | 'markOrigin'
  | 'filledIn'
  | 'enterTry'
  | 'leaveTry'
  | 'noteLocal'
  | 'emptyCollection'
  | 'select'
  | 'partnerIs'
  | 'idsOfObject'
  | 'idsOfUser'
  | 'idsOfCollection'
  | 'copyElements'
  | 'noteLoop'
  | 'scan'
  | 'exception'
  | 'isCatchable'
  | 'isCaught'
  | 'messageOf'
  | 'descriptionOf'
  | 'throwUnsupported';

/**
 * What becomes of a new object for which the program has no `save()`. An `implicit` one is stored
 * once the program has pointed it at a stored object. A `dependent` one waits for a related
 * object's `save()`.
 */
export type MissingSaveKind = 'implicit' | 'dependent';

/** An `own` object only points at others, and has a `save()`. Saving those does not store it. */
export type SaveKind = MissingSaveKind | 'own';

/** The type of a value in a running program, as either side of a conversion. */
export type ValueType = Type | { readonly kind: 'jsonvalue' | 'rows' | 'exception' };

/** An object keeps its members in one array: its attributes in order, then its relationships. */
export function memberSlots({ attributes, relationships }: ObjectType): Map<string, number> {
  return new Map([...attributes, ...relationships].map(({ name }, slot) => [name, slot]));
}
