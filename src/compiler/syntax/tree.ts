import type { TriggerEvent } from '../../model/index.ts';
import type { Span } from '../source.ts';

/** Its text is empty where the parser wanted a name and found none. */
export interface Name extends Span {
  readonly text: string;
}

export interface TypeSyntax extends Span {
  readonly name: Name;
  readonly collection: boolean;
}

export interface FileSyntax {
  readonly objects: readonly ObjectSyntax[];
  readonly enums: readonly EnumSyntax[];
  readonly validators: readonly ValidatorSyntax[];
  /** More than one is an error, but the others are still checked. */
  readonly units: readonly UnitSyntax[];
}

/** An annotation, or a validator's rule. */
export interface Directive extends Span {
  readonly name: Name;
  readonly arguments: readonly Expression[];
}

export interface ObjectSyntax extends Span {
  readonly annotations: readonly Directive[];
  readonly persistent: boolean;
  readonly name: Name;
  readonly members: readonly MemberSyntax[];
  readonly triggers: readonly TriggerSyntax[];
}

/** An attribute or a relationship: its annotations say which. */
export interface MemberSyntax extends Span {
  readonly annotations: readonly Directive[];
  readonly type: TypeSyntax;
  readonly name: Name;
  readonly via: Name | undefined;
}

export interface TriggerSyntax extends Span {
  readonly event: TriggerEvent;
  readonly name: Name;
  readonly body: Block;
}

export interface EnumSyntax extends Span {
  readonly name: Name;
  readonly members: readonly Name[];
}

export interface ValidatorSyntax extends Span {
  readonly name: Name;
  readonly rules: readonly Directive[];
}

export interface UnitSyntax extends Span {
  readonly name: Name;
  readonly variables: readonly VariableSyntax[];
  readonly functions: readonly FunctionSyntax[];
}

export interface VariableSyntax extends Span {
  readonly type: TypeSyntax;
  readonly name: Name;
}

export interface FunctionSyntax extends Span {
  readonly annotations: readonly Directive[];
  readonly returns: TypeSyntax;
  readonly name: Name;
  readonly parameters: readonly VariableSyntax[];
  readonly body: Block;
  /** Whether it had syntax errors, which make some warnings about it unreliable. */
  readonly hasSyntaxErrors: boolean;
}

type Node<Kind extends string, Fields = unknown> = Span &
  Readonly<{ kind: Kind }> &
  Readonly<Fields>;

export type Block = Node<'block', { statements: readonly Statement[] }>;

export type Declaration = Node<
  'declaration',
  { variable: VariableSyntax; value: Expression | undefined }
>;

export type If = Node<
  'if',
  {
    branches: readonly { readonly condition: Expression; readonly body: Statement }[];
    otherwise: Statement | undefined;
  }
>;

export type For = Node<
  'for',
  {
    setup: Statement | undefined;
    condition: Expression | undefined;
    step: Statement | undefined;
    body: Statement;
  }
>;

export type Foreach = Node<
  'foreach',
  { variable: VariableSyntax; collection: Expression; body: Statement }
>;

export type Try = Node<
  'try',
  {
    body: Block;
    handler: { readonly name: Name; readonly body: Block } | undefined;
    cleanup: Block | undefined;
  }
>;

/** `x++` or `x--`, which is both a statement and an expression. */
export type Increment = Node<'increment', { target: Expression; operator: '++' | '--' }>;

export type Statement =
  | Block
  | Declaration
  | If
  | For
  | Foreach
  | Try
  | Node<'assignment', { target: Expression; value: Expression }>
  | Increment
  | Node<'evaluate', { expression: Expression }>
  | Node<'return', { value: Expression | undefined }>
  | Node<'throw', { value: Expression }>;

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%';

export type BinaryOperator =
  ArithmeticOperator | '<' | '<=' | '>' | '>=' | '==' | '!=' | '&&' | '||';

export type Binary = Node<
  'binary',
  { operator: BinaryOperator; left: Expression; right: Expression }
>;

/** `name`, or `Owner:name`. */
export type Reference = Node<'reference', { owner: Name | undefined; name: Name }>;

/** `name(…)`, or `Owner:name(…)`. */
export type Call = Node<
  'call',
  { owner: Name | undefined; name: Name; arguments: readonly Expression[] }
>;

export type Member = Node<'member', { receiver: Expression; name: Name }>;

export type MethodCall = Node<
  'method',
  { receiver: Expression; name: Name; arguments: readonly Expression[] }
>;

/** `COLOUR{Red, Blue}`. */
export type EnumList = Node<'enum-list', { type: Name; members: readonly Name[] }>;

export type Expression =
  | Binary
  | Reference
  | Call
  | Member
  | MethodCall
  | Increment
  | EnumList
  | Node<'null'>
  | Node<'bool', { value: boolean }>
  | Node<'int', { value: number }>
  | Node<'bigint', { value: bigint }>
  | Node<'decimal', { value: number }>
  | Node<'string', { value: string }>
  | Node<'negate', { operand: Expression }>
  /** `{"report.jrxml", name()}`. */
  | Node<'attachment', { report: Expression; fileName: Expression }>
  /** Stands in for what could not be parsed. Its parts are still checked. */
  | Node<'invalid', { parts: readonly Expression[] }>;
