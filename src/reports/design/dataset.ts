/** Where a report's rows come from, and what is calculated from them. */
import type { ClassName } from '../java/index.ts';
import type { Expression } from './expression.ts';
import type { Position } from './outline.ts';
import type { QueryPart } from './query-text.ts';

export interface Dataset {
  readonly parameters: readonly Parameter[];
  readonly fields: readonly Field[];
  /** In the order of calculation, the built-in ones first. */
  readonly variables: readonly Variable[];
  readonly groups: readonly { readonly name: string; readonly key: Expression | undefined }[];
  readonly query: Query | undefined;
  readonly filter: Expression | undefined;
  readonly sorts: readonly Sort[];
}

export interface Declaration {
  readonly name: string;
  /** As it is written. */
  readonly className: string;
  /** A class that expressions do not know counts as `Object`. */
  readonly type: ClassName;
  readonly at: Position;
}

export interface Parameter extends Declaration {
  readonly builtIn: boolean;
  readonly defaultValue: Expression | undefined;
}

export interface Field extends Declaration {
  /** The name of its column, or the column's number from 1. */
  readonly column: string | number;
}

/** The start or the end of a part of the report. */
export type Moment = 'report' | 'page' | 'column' | `group ${string}`;

export type Calculation =
  | 'nothing'
  | 'system'
  | 'first'
  | 'count'
  | 'distinct-count'
  | 'sum'
  | 'average'
  | 'lowest'
  | 'highest'
  | 'variance'
  | 'standard-deviation';

export interface Variable extends Declaration {
  readonly calculation: Calculation;
  readonly value: Expression | undefined;
  readonly initialValue: Expression | undefined;
  /** Without one, the variable is simply the value of its expression. */
  readonly reset: Moment | undefined;
  /** When the latest value joins the calculation. Without one, at every row. */
  readonly increment: Moment | undefined;
}

export interface Query {
  /** Where its text starts. */
  readonly at: Position;
  readonly parts: readonly QueryPart[];
  /** Why it cannot be run, if it is not SQL. */
  readonly unsupported: string | undefined;
}

export interface Sort {
  readonly by: 'field' | 'variable';
  readonly name: string;
  readonly descending: boolean;
}
