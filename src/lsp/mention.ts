import type { AnySymbol, Location } from '../compiler/index.ts';

/** A place where a symbol's name is written. */
export interface Mention extends Location {
  readonly symbol: AnySymbol;
}
