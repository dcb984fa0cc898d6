/** The functions and variables that an app's units declare. */
import type { Type } from './types.ts';

/** What a function may do, itself or through its callees. Each includes those before it. */
export const effects = ['pure', 'reads', 'writes', 'calls-out'] as const;

export type Effect = (typeof effects)[number];

export interface Parameter {
  readonly name: string;
  readonly type: Type;
}

export interface AppFunction {
  /** Its position in `App.functions` and in the program. */
  readonly index: number;
  /** The unit or, for a trigger or a restriction, the object. */
  readonly unit: string;
  readonly name: string;
  readonly parameters: readonly Parameter[];
  /** Absent for `void`. */
  readonly returns?: Type;
  readonly effect: Effect;
  /** Whether it is likely to need more than one statement. */
  readonly queriesOften: boolean;
  readonly file: string;
  readonly line: number;
}

export interface UnitVariable {
  /** Its position in `App.variables` and in a running program's variables. */
  readonly index: number;
  readonly unit: string;
  readonly name: string;
  readonly type: Type;
}

/** `Unit:name`, as programs and messages refer to a function or a variable. */
export function memberName(member: { readonly unit: string; readonly name: string }): string {
  return `${member.unit}:${member.name}`;
}

/**
 * A test changes its role, and asks what `@Restrict` shows, by calling functions that the app
 * declares under these names. They are ordinary functions to Helium, and outside `helium test`.
 */
export function testUserPurpose({ unit, name }: Pick<AppFunction, 'unit' | 'name'>) {
  if (unit !== 'TestUser') return undefined;
  return (['actAs', 'shown'] as const).find((prefix) => name.startsWith(prefix));
}
