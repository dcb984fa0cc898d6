import type { JavaValue, Region } from './values.ts';

/** What an expression reads while it runs. */
export interface Environment extends Region {
  field(name: string): JavaValue;
  parameter(name: string): JavaValue;
  variable(name: string): JavaValue;
  /** The text of `$R{key}`. Without one, it is null. */
  resource?(key: string): string | null;
  /** In epoch milliseconds, for `new Date()` and its like. It is the machine's clock unless given. */
  readonly now?: number;
}

export function currentTime(environment: Environment): number {
  return environment.now ?? Date.now();
}
