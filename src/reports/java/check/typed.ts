/** A checked expression, and the conversions between types. */
import type { Environment } from '../environment.ts';
import { ExpressionProblem, JavaException } from '../errors.ts';
import { convertNumber, intValue } from '../numbers.ts';
import {
  boxes,
  isPrimitive,
  isSubtype,
  type JavaType,
  type Primitive,
  unboxedType,
} from '../types.ts';
import { classOf, is, isNumber, type JavaNumber, type JavaValue } from '../values.ts';

export type Evaluate<Value = JavaValue> = (environment: Environment) => Value;

/** A primitive is held as its box is, so boxing does nothing and unboxing only checks for null. */
export interface Typed {
  readonly type: JavaType;
  readonly evaluate: Evaluate;
  /** What Java calls a constant expression. It reads nothing from the environment. */
  readonly isConstant?: boolean;
  /** Groovy learns its type only when it runs. */
  readonly isDynamic?: boolean;
  /** How a message names the value, such as `$F{total}`. */
  readonly label?: string;
}

export function wrong(message: string, offset: number): ExpressionProblem {
  return new ExpressionProblem('wrong', message, offset);
}

export function unsupported(what: string, offset: number): ExpressionProblem {
  return new ExpressionProblem('unsupported', `${what} is not supported`, offset);
}

export function nonNull({ evaluate, label = 'a value' }: Typed): Evaluate<NonNullable<JavaValue>> {
  return (environment) => {
    const value = evaluate(environment);
    if (value === null) throw new JavaException('NullPointerException', `${label} is null`);
    return value;
  };
}

/** A character counts as its code. */
export function asNumber(operand: Typed): Evaluate<JavaNumber> {
  const evaluate = nonNull(operand);
  return (environment) => {
    const value = evaluate(environment);
    if (isNumber(value)) return value;
    if (is(value, 'Character')) return value.value;
    throw new JavaException('ClassCastException', `cannot cast ${classOf(value)} to Number`);
  };
}

/** Unboxes, and then widens or narrows. */
export function toPrimitive(operand: Typed, type: Primitive): Typed {
  if (operand.type === type) return operand;
  const { isConstant } = operand;
  if (type === 'boolean') return { type, evaluate: nonNull(operand), isConstant };
  const number = asNumber(operand);
  const evaluate: Evaluate =
    type === 'char'
      ? (environment) => ({ type: 'Character', value: intValue(number(environment)) & 0xffff })
      : (environment) => convertNumber(number(environment), boxes[type]);
  return { type, evaluate, isConstant };
}

const widths: readonly JavaType[] = ['byte', 'short', 'int', 'long', 'float', 'double'];

export function widens(from: JavaType, to: JavaType): boolean {
  if (from === to) return true;
  const start = widths.indexOf(from === 'char' ? 'int' : from);
  return start >= 0 && widths.indexOf(to) >= start;
}

/** Whether a method with this parameter takes this argument, with or without boxing. */
export function isAssignable(from: JavaType, to: JavaType, mayBox: boolean): boolean {
  if (isPrimitive(from) === isPrimitive(to)) return widens(from, to) || isSubtype(from, to);
  if (!mayBox) return false;
  if (isPrimitive(from)) return isSubtype(boxes[from], to);
  return widens(unboxedType(from) ?? from, to);
}

/** The type in which an operator computes. There is none if an operand is not a number. */
export function promotedType(...types: JavaType[]) {
  const primitives = types.map((type) => unboxedType(type) ?? 'boolean');
  return (['int', 'long', 'float', 'double'] as const).find((wider) =>
    primitives.every((type) => widens(type, wider)),
  );
}
