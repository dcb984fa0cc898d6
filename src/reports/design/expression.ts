import type { Environment, JavaValue, Reference } from '../java/index.ts';
import type { Position } from './outline.ts';

export interface Expression {
  readonly at: Position;
  readonly references: readonly Reference[];
  /** The references whose text can end up in the result. One that only decides a `?:` cannot. */
  readonly sources: readonly Reference[];
  /** Its value, if it is nothing but a string. */
  readonly constant: string | undefined;
  /** It throws a `JavaException` where Java would throw, and `Unsupported` if it cannot run. */
  readonly evaluate: (environment: Environment) => JavaValue;
}

/** Whatever depends on an expression that cannot run is shown as a gap, never as a wrong value. */
export class Unsupported extends Error {
  constructor(
    message: string,
    readonly at: Position,
  ) {
    super(message);
  }
}
