import type { JavaType } from '../types.ts';
import type { JavaValue } from '../values.ts';

export type Language = 'java' | 'groovy';

/** `$F{name}`, `$P{name}`, `$V{name}` or `$R{name}`. */
export interface Reference {
  readonly kind: 'field' | 'parameter' | 'variable' | 'resource';
  readonly name: string;
  readonly offset: number;
}

export type Node = { readonly offset: number } & (
  | { readonly kind: 'literal'; readonly type: JavaType; readonly value: JavaValue }
  | { readonly kind: 'reference'; readonly reference: Reference }
  | { readonly kind: 'name'; readonly name: string }
  | {
      /** A field if it has no arguments, and one of JasperReports' functions if it has no target. */
      readonly kind: 'member';
      readonly target?: Node;
      readonly name: string;
      readonly args?: readonly Node[];
      /** Groovy's `?.` */
      readonly isNullSafe?: boolean;
    }
  | { readonly kind: 'new'; readonly className: string; readonly args: readonly Node[] }
  | { readonly kind: 'cast' | 'instanceof'; readonly className: string; readonly operand: Node }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Node }
  | {
      readonly kind: 'binary';
      readonly operator: string;
      readonly left: Node;
      readonly right: Node;
    }
  | { readonly kind: 'conditional'; readonly test: Node; readonly yes: Node; readonly no: Node }
);
